import type { Group, Tally } from './tally.js';

export interface Report extends Pick<Tally, 'files' | 'bytes' | 'unreadable'> {
  folder: string;
  threads: number;
  milliseconds: number;
  wastedBytes: number;
  groups: Group[];
}

/** Milliseconds between redraws of the progress line. */
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), 4);
  const unit = ['B', 'KiB', 'MiB', 'GiB', 'TiB'][power];
  return `${(bytes / 1024 ** power).toFixed(power && 1)} ${unit}`;
}

function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Escapes control characters, so that a file name can neither add a line nor drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

let drawnAt = -Infinity;

export function showProgress({ files, bytes }: Tally): void {
  if (!process.stderr.isTTY || performance.now() - drawnAt < REDRAW_MS) return;
  drawnAt = performance.now();
  process.stderr.write(`${CLEAR_LINE}Hashed ${count(files, 'file')}, ${formatBytes(bytes)}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

export function formatReport(report: Report): string {
  const { groups, unreadable, files, bytes, wastedBytes, threads, milliseconds } = report;
  // Reversed, so that the groups worth reading end up next to the summary.
  const lines = groups
    .toReversed()
    .flatMap((group) => [
      `${group.paths.length} files of ${formatBytes(group.size)}, ${formatBytes(group.wastedBytes)} wasted`,
      ...group.paths.map((path) => `  ${path}`),
      '',
    ]);
  return lines
    .concat(
      unreadable.map(({ path, reason }) => `Could not read ${path}: ${reason}`),
      `${count(groups.length, 'group')} of duplicates, ${formatBytes(wastedBytes)} wasted`,
      `Hashed ${count(files, 'file')} (${formatBytes(bytes)}) in ${(milliseconds / 1000).toFixed(2)} s on ${count(threads, 'thread')}`,
    )
    .map(printable)
    .join('\n');
}
