// Bundled with all that it imports, this is a second copy of the package.
export * from '@syncraft/locks';
