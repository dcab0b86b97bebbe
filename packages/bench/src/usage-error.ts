/** A bad flag or file. Its message is the whole story, so no stack is printed. */
export class UsageError extends Error {}

const FILE_ERRORS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'part of the path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
]);

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return FILE_ERRORS.get((error as NodeJS.ErrnoException).code ?? '') ?? error.message;
}
