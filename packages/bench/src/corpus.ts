/*
 * Real data that other people wrote, read from npm packages that pnpm-lock.yaml pins.
 *
 *   lines, texts, bytes   the READMEs of the workspace's installed packages, by their authors
 *   documents             those packages' package.json files
 *   japanese, russian     the TypeScript compiler's messages, by Microsoft (Apache-2.0)
 *   rows                  flights from the US Bureau of Transportation Statistics, in vega-datasets
 *
 * One lock file gives the same items in the same order on every machine.
 */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_MODULES = fileURLToPath(new URL('../node_modules', import.meta.url));
/** Short messages that are kept of each language. */
const MESSAGES = 2000;
const ROWS_IN_AN_ARRAY = 500;
const CHUNK_BYTES = 64 * 1024;
/** The largest pieces overlap, so that there are this many different ones. */
const MIN_PIECES = 3;

export interface Manifest {
  name: string;
  version: string;
  [field: string]: unknown;
}

export interface Flight {
  date: string;
  delay: number;
  distance: number;
  origin: string;
  destination: string;
}

interface Items {
  /** English prose and code, of 40 to 400 characters. */
  lines: string;
  japanese: string;
  russian: string;
  /** Whole READMEs of 1 to 60 KB, some with emoji. */
  texts: string;
  documents: Manifest;
  rows: Flight[];
  /** Chunks of 64 KiB. */
  bytes: Uint8Array;
}

export type DataName = keyof Items;
export type Item = Items[DataName];

/** One item of each kind, in words. */
export const WORDS: Record<DataName, string> = {
  lines: 'a line of 40 to 400 characters',
  japanese: 'a Japanese sentence',
  russian: 'a Russian sentence',
  texts: 'a README of 1 to 60 KB',
  documents: 'a package.json document',
  rows: 'an array of 500 rows',
  bytes: '64 KiB of bytes',
};

const readText = (...path: string[]): string => readFileSync(join(...path), 'utf8');

/** The installed packages, less those that only some platforms get. */
function installedPackages(): { folder: string; manifest: Manifest }[] {
  // pnpm keeps each package in <store>/<name>@<version>/node_modules/<name>.
  const store = join(realpathSync(join(OWN_MODULES, 'typescript')), '../../..');
  return readdirSync(store)
    .sort()
    .flatMap((entry) => {
      const name = /^(@?[^@]+)@/.exec(entry)?.[1].replace('+', '/');
      const folder = name && join(store, entry, 'node_modules', name);
      if (!folder || !existsSync(join(folder, 'package.json'))) return [];
      const manifest: Manifest = JSON.parse(readText(folder, 'package.json'));
      return manifest.os || manifest.cpu ? [] : { folder, manifest };
    });
}

function readmes(): string[] {
  return installedPackages().flatMap(({ folder }) => {
    const file = readdirSync(folder).find((name) => /^readme\.md$/i.test(name));
    return file ? readText(folder, file) : [];
  });
}

/** Decodes a text anew, as if from a socket, so that it is no slice of a longer string. */
const flat = (text: string): string => Buffer.from(text).toString();

/** Keeps the lines of 40 to 400 characters, and of those `MESSAGES` at even distances. */
function shortMessages(all: string[]): string[] {
  const fitting = all.filter(({ length }) => length >= 40 && length <= 400);
  const count = Math.min(MESSAGES, fitting.length);
  return Array.from({ length: count }, (_, i) =>
    flat(fitting[Math.floor((i * fitting.length) / count)]),
  );
}

function compilerMessages(language: string): string[] {
  const file = `typescript/lib/${language}/diagnosticMessages.generated.json`;
  return shortMessages(Object.values(JSON.parse(readText(OWN_MODULES, file))));
}

function flights(): Flight[][] {
  const all: Flight[] = JSON.parse(readText(OWN_MODULES, 'vega-datasets/data/flights-10k.json'));
  return Array.from({ length: Math.floor(all.length / ROWS_IN_AN_ARRAY) }, (_, i) =>
    all.slice(i * ROWS_IN_AN_ARRAY, (i + 1) * ROWS_IN_AN_ARRAY),
  );
}

/** At most `count` pieces of the READMEs' UTF-8, each of `size` bytes on a buffer of its own. */
export function bytesOfSize(size: number, count: number): Uint8Array[] {
  const all = Buffer.from(readmes().join('\n'));
  const length = Math.min(count, Math.max(MIN_PIECES, Math.floor(all.length / size)));
  const stride = Math.floor((all.length - size) / (length - 1));
  return Array.from(
    { length },
    (_, i) => new Uint8Array(all.subarray(i * stride, i * stride + size)),
  );
}

/** The same pieces as text. A character that a cut has split becomes U+FFFD. */
export function textsOfSize(size: number, count: number): string[] {
  return bytesOfSize(size, count).map((bytes) => Buffer.from(bytes).toString());
}

const READERS: { [Name in DataName]: () => Items[Name][] } = {
  lines: () => shortMessages(readmes().flatMap((text) => text.split(/\r?\n/))),
  japanese: () => compilerMessages('ja'),
  russian: () => compilerMessages('ru'),
  texts: () => readmes().filter(({ length }) => length >= 1000 && length <= 60_000),
  documents: () => installedPackages().map(({ manifest }) => manifest),
  rows: flights,
  bytes: () => bytesOfSize(CHUNK_BYTES, 16),
};

const loaded = new Map<DataName, Item[]>();

/** The items of one kind, read once for each thread. */
export function corpus<Name extends DataName>(name: Name): Items[Name][] {
  if (!loaded.has(name)) loaded.set(name, READERS[name]());
  return loaded.get(name) as Items[Name][];
}

/**
 * A small number that depends on an item's size and content, and is cheap enough for a timed loop.
 * It reads a character, so a string that was left in pieces has to be joined within the timing.
 */
export function checksum(item: Item): number {
  if (typeof item === 'string') return item.length + item.charCodeAt(item.length >> 1);
  if (Array.isArray(item)) return item.length + item[item.length - 1].distance;
  if (item instanceof Uint8Array) return item.length + item[item.length - 1];
  return item.name.length + item.version.length;
}

/** The wrapped sum of the checksums of `n` items, going round the list from its start. */
export function checksumOf(items: readonly Item[], n: number): number {
  const total = (count: number) =>
    items.slice(0, count).reduce<number>((sum, item) => (sum + checksum(item)) | 0, 0);
  return (
    (Math.imul(total(items.length), Math.floor(n / items.length)) + total(n % items.length)) | 0
  );
}
