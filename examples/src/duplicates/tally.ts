import { isUtf8 } from 'node:buffer';

interface File {
  path: Uint8Array;
  inode: string;
}

export interface Hashed {
  file: File;
  /** The first file seen with this content, which may be `file` itself. */
  original: File;
  sha256: string;
  size: number;
}

interface Unreadable {
  path: Uint8Array;
  reason: string;
}

export type Outcome = Hashed | Unreadable;

export interface Group {
  sha256: string;
  size: number;
  /** Hard links to one file share its space, and waste none. */
  wastedBytes: number;
  paths: string[];
}

export function unreadable(path: Uint8Array, error: unknown): Unreadable {
  return { path, reason: (error as NodeJS.ErrnoException).code ?? String(error) };
}

/** In a name that is not UTF-8, each byte from 0x80 becomes U+DC80 and up, as in Python's PEP 383. */
function toText(path: Uint8Array): string {
  if (isUtf8(path)) return Buffer.from(path).toString();
  return String.fromCharCode(...Array.from(path, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

/** Gathers what the threads report. */
export class Tally {
  files = 0;
  bytes = 0;
  readonly unreadable: { path: string; reason: string }[] = [];
  readonly #copies = new Map<string, { size: number; files: File[] }>();

  add(outcome: Outcome): void {
    if ('reason' in outcome) {
      this.unreadable.push({ path: toText(outcome.path), reason: outcome.reason });
      return;
    }
    const { file, original, sha256, size } = outcome;
    this.files++;
    this.bytes += size;
    if (Buffer.compare(file.path, original.path) === 0) return;
    const copies = this.#copies.get(sha256) ?? { size, files: [original] };
    copies.files.push(file);
    this.#copies.set(sha256, copies);
  }

  /** The most wasteful first. */
  groups(): Group[] {
    return Array.from(this.#copies, ([sha256, { size, files }]) => ({
      sha256,
      size,
      wastedBytes: size * (new Set(files.map(({ inode }) => inode)).size - 1),
      paths: files.map(({ path }) => toText(path)).sort(),
    })).sort((a, b) => b.wastedBytes - a.wastedBytes || a.sha256.localeCompare(b.sha256));
  }
}
