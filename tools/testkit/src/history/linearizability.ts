import { isDeepStrictEqual } from 'node:util';
import { toLiteral } from './literal.js';
import { type Call, type Model, WAITS } from './model.js';
import { type Operation, parseHistory } from './recorder.js';

/*
 * The search of Wing and Gong, with Lowe's memo of visited states: take any call that no other
 * remaining call wholly precedes, apply it to the model, and back up if the answers differ.
 *
 * A call that never ended may take effect or not. If its thread died, it may do so only before
 * `recover(thread)` does. A cancelled call takes no effect.
 */

/** The most operations that a report lists. */
const SHOWN = 40;

type Judged = Operation & Call;

/** A partial order of effects: the calls before `next` have taken effect, apart from `open`. */
interface Position {
  readonly state: unknown;
  readonly open: Judged[];
  readonly next: number;
}

function copy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (value instanceof Map) return new Map([...value].map(([k, v]) => [k, copy(v)])) as T;
  if (value instanceof Set) return new Set(value) as T;
  if (Object.getPrototypeOf(value) !== Object.prototype) return structuredClone(value);
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, copy(v)])) as T;
}

function apply(model: Model, state: unknown, call: Judged): { result?: unknown; error?: string } {
  try {
    return { result: model.operations[call.name]?.call(call, state, ...call.args) };
  } catch (error) {
    // A real error is a fault in the model, and no verdict.
    if (error instanceof TypeError || error instanceof ReferenceError) throw error;
    return { error: (error as Error).name };
  }
}

function agrees(model: Model, state: unknown, call: Judged): boolean {
  const { result, error } = apply(model, state, call);
  if (result === WAITS) return false;
  if (call.end === Infinity || call.name === 'recover') return true;
  return error === call.error && isDeepStrictEqual(result, call.result);
}

/** Undefined if some order explains the calls, and otherwise the index at which all orders stop. */
function search(model: Model, calls: Judged[], asleep: Judged[]): number | undefined {
  const seen = new Set<string>();
  const stack: Position[] = [{ state: model.state, open: [], next: 0 }];
  let furthest = 0;
  for (let position = stack.pop(); position; position = stack.pop()) {
    const { state, open } = position;
    let { next } = position;
    let firstEnd = Math.min(...open.map((call) => call.end));
    for (; next < calls.length && calls[next].start < firstEnd; next++) {
      open.push(calls[next]);
      firstEnd = Math.min(firstEnd, calls[next].end);
    }
    furthest = Math.max(furthest, next);
    const key = `${next}|${open.map((call) => call.start)}|${toLiteral(state)}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const waits = (call: Judged): boolean => apply(model, copy(state), call).result === WAITS;
    if (firstEnd === Infinity && asleep.every(waits)) return undefined;
    // The call that ends first is pushed last, and so tried first.
    for (const call of open.toSorted((a, b) => b.end - a.end || 0)) {
      const after = copy(state);
      if (!agrees(model, after, call)) continue;
      const isDropped = (other: Judged): boolean =>
        call.name === 'recover' && other.thread === call.args[0] && other.end === Infinity;
      const rest = open.filter((other) => other !== call && !isDropped(other));
      stack.push({ state: after, open: rest, next });
    }
  }
  return furthest;
}

function split(model: Model, calls: Judged[]): Judged[][] {
  const parts = new Map<string, Judged[]>();
  for (const call of calls) {
    const part = call.name === 'recover' ? undefined : model.partOf?.(call.name, call.args);
    if (part === undefined) return [calls];
    if (!parts.get(part)?.push(call)) parts.set(part, [call]);
  }
  return parts.size > 1 ? [...parts.values()] : [calls];
}

function describe({ thread, name, args, start, end, result, error }: Operation): string {
  const call = `thread ${thread}: ${name}(${args.map(toLiteral).join(', ')})`;
  if (end === Infinity) return `  ${start}..    ${call} never ended`;
  return `  ${start}..${end}  ${call} ${error ? `threw ${error}` : `gave ${toLiteral(result)}`}`;
}

/**
 * Says why no order of the calls fits the model, or gives `undefined` if one does. The unfinished
 * calls of the threads in `stuck` must also be ones that the model makes wait at the end.
 */
export function findViolation(
  model: Model,
  operations: Operation[],
  stuck: number[] = [],
): string | undefined {
  let latestEnd = -1;
  const judged = operations.map((operation, i): Judged => {
    const { name, start, end } = operation;
    if (name !== 'recover' && !Object.hasOwn(model.operations, name)) {
      throw new TypeError(`The model has no operation "${name}"`);
    }
    const isOverlapped = latestEnd > start || operations[i + 1]?.start < end;
    latestEnd = Math.max(latestEnd, end);
    return { result: undefined, ...operation, isOverlapped, hasEnded: end !== Infinity };
  });
  const unfinished = judged.filter((call) => call.end === Infinity && stuck.includes(call.thread));
  // A blocked thread cannot attend to its async calls, so only the blocking one must have to wait.
  const isBlocked = (thread: number): boolean =>
    unfinished.some((call) => call.thread === thread && !call.isAsync);
  const isAsleep = (call: Judged): boolean =>
    unfinished.includes(call) && !(call.isAsync && isBlocked(call.thread));
  const effective = judged.filter((call) => !call.isCancelled);
  for (const part of split(model, effective)) {
    const awake = part.filter((call) => !isAsleep(call));
    const stop = search(model, awake, part.filter(isAsleep));
    if (stop === undefined) continue;
    const shown = part.length <= SHOWN ? part : awake.slice(Math.max(0, stop - SHOWN), stop);
    return `No order of these calls fits the model:\n${shown.map(describe).join('\n')}`;
  }
  return undefined;
}

/** Judges the `text` of each thread's `History`, and returns how many calls there were. */
export function assertLinearizable(model: Model, histories: string[]): number {
  const operations = parseHistory(histories.join(''));
  if (operations.length === 0) throw new RangeError('The histories hold no call');
  const violation = findViolation(model, operations);
  if (violation !== undefined) throw new Error(`Not linearizable. ${violation}`);
  return operations.length;
}
