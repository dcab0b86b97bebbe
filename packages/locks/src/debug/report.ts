import { threadId } from '@syncraft/core';

/** A call's stack, which is turned into text only if it is printed. */
export interface Trace {
  stack?: string;
}

const printed = new Set<string>();

/** The stack above the call of `top`. */
export function trace(top: (...args: never[]) => unknown): Trace {
  if (Error.captureStackTrace === undefined) return new Error();
  const captured = {};
  Error.captureStackTrace(captured, top);
  return captured;
}

/** A sentence about a call, with the call's stack below it. */
export function describeCall(sentence: string, { stack = '' }: Trace): string {
  const frames = stack.split('\n').filter((line) => !/^Error|\bnode:internal\b|^$/.test(line));
  return [`  ${sentence}`, ...frames.map((frame) => `      ${frame.trim()}`)].join('\n');
}

/** Prints a finding, unless the same calls have been reported already. */
export function report(heading: string, calls: readonly string[]): void {
  const body = calls.join('\n');
  // Locks are told apart by number, but the same code on other locks is the same finding.
  const key = body.replace(/ #\w+( key .*?(?=[,:]))?/g, '');
  if (printed.has(key)) return;
  printed.add(key);
  const text = `SyncraftWarning: ${heading}${threadId === 0 ? '' : ` (thread ${threadId})`}\n${body}\n`;
  try {
    // At once and past the streams, as this thread may be about to block or to exit.
    process.getBuiltinModule('node:fs').writeSync(2, `${text}\n`);
  } catch {
    console.warn(text);
  }
}
