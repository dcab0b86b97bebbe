import { describe } from './arguments.js';
import {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  TimeoutError,
} from './errors.js';

// The error classes that every thread has. Ours go by their `code`, and the others by their name.
const OWN_TYPES = [
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  TimeoutError,
];
const BUILT_IN_NAMES = [
  'AggregateError',
  'DOMException',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

/** The most code units in what `summarizeError` returns. */
export const MAX_SUMMARY_UNITS = 4096;
/** Code units kept of an error's name and code, its message and its stack, before escaping. */
const MAX_NAME = 100;
const MAX_MESSAGE = 1000;
const MAX_STACK = 2000;
/** Code units in JSON's longest escape. */
const ESCAPE_UNITS = 6;

type Summary =
  { text: string } | { kind: string; name: string; message: string; stack: string; code: unknown };

/** Looked up on use, since an audio worklet has no `DOMException`. */
function builtIn(name: string): (new (...args: unknown[]) => Error) | undefined {
  return BUILT_IN_NAMES.includes(name) ? Reflect.get(globalThis, name) : undefined;
}

/** Names the nearest class of `error` that another thread has too, for `createError`. */
export function errorKind(error: { name?: unknown }): string {
  const isKind = (name: string) => {
    const Type = builtIn(name);
    // Another realm's error can be told only by its name.
    return error instanceof Error ? Type && error instanceof Type : error.name === name;
  };
  const own = OWN_TYPES.find((Type) => error instanceof Type);
  return own?.code ?? BUILT_IN_NAMES.find(isKind) ?? 'Error';
}

/** A new error of the class that `errorKind` named. */
export function createError(kind: string, message?: string, name?: string): Error {
  const Own = OWN_TYPES.find(({ code }) => code === kind);
  if (Own !== undefined) return new Own(message);
  const Type = builtIn(kind);
  if (Type === undefined) return new Error(message);
  if (kind === 'AggregateError') return new Type([], message);
  return kind === 'DOMException' ? new Type(message, name) : new Type(message);
}

/**
 * An error's class, `name`, `message`, `stack` and `code` as bounded text, or a description of any
 * other value. It never throws, but runs getters, so call it before taking a lock.
 */
export function summarizeError(thrown: unknown): string {
  try {
    const text = JSON.stringify(flatten(thrown, 1));
    if (text.length <= MAX_SUMMARY_UNITS) return text;
    return JSON.stringify(flatten(thrown, 1 / ESCAPE_UNITS));
  } catch {
    return JSON.stringify({ text: 'a value that throws when it is read' });
  }
}

/** The error, or the description, that `summarizeError` wrote. */
export function reviveError(text: string): unknown {
  const summary: Summary = JSON.parse(text);
  if ('text' in summary) return summary.text;
  const { kind, name, message, stack, code } = summary;
  const error = createError(kind, message, name);
  if (error.name !== name) error.name = name;
  if (stack !== '') error.stack = stack;
  // A `DOMException` derives its code from its name, and would throw at an assignment.
  if (code !== undefined) Reflect.set(error, 'code', code);
  return error;
}

function flatten(thrown: unknown, share: number): Summary {
  const cut = (text: unknown, max: number): string => String(text).slice(0, max * share);
  const { name, message, stack, code } = Object(thrown);
  if (typeof message !== 'string') {
    return { text: cut(typeof thrown === 'string' ? thrown : describe(thrown), MAX_MESSAGE) };
  }
  return {
    kind: errorKind(thrown as Error),
    name: cut(name ?? 'Error', MAX_NAME),
    message: cut(message, MAX_MESSAGE),
    stack: cut(stack ?? '', MAX_STACK),
    code: typeof code === 'string' ? cut(code, MAX_NAME) : Number.isFinite(code) ? code : undefined,
  };
}
