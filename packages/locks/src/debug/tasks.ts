import { defer, warnOnce } from '@syncraft/core/internal';
import { isHeld, type TrackedHold } from './holds.js';

/*
 * JavaScript has no task objects, so a task is known here by the locks that it holds. V8's promise
 * hooks carry those along each `await` and `then`, by two rules:
 *
 *   1. A continuation has the holds of the code that set it up.
 *   2. Code that ends without awaiting anything more passes its holds to whoever awaits its result.
 *      That is how a guard gets from `lock`, `lockAll` or a user's helper to the caller.
 *
 * So a task includes the async calls that it starts, awaited or not, but no timer's or event's callback.
 */

type Holds = readonly TrackedHold[];
type AnyPromise = Promise<unknown>;

const NONE: Holds = [];

/** For each promise: the holds of the code that made it, and the promise that it continues. */
const origins = new WeakMap<AnyPromise, { holds: Holds; parent: AnyPromise | undefined }>();
/** The holds that a promise passes on by rule 2. */
const results = new WeakMap<AnyPromise, Holds>();

let isFollowing = false;
let current = NONE;
/** The promise whose continuation is running, and what that has done so far. */
let running: AnyPromise | undefined;
let hasAwaited = false;
let lastSettled: AnyPromise | undefined;

/** What the running task holds. */
export function currentHolds(): Holds {
  if (current.length > 0) current = current.filter(isHeld);
  return current;
}

/** Gives the running task exactly these holds. */
export function setCurrentHolds(holds: Holds): void {
  if (!isFollowing) return;
  current = holds;
  // Nothing marks the end of a callback, but any continuation that follows it starts afresh.
  if (running === undefined) defer(() => {});
}

function onInit(promise: AnyPromise, parent: AnyPromise | undefined): void {
  hasAwaited ||= parent !== undefined;
  if (parent !== undefined || current.length > 0) origins.set(promise, { holds: current, parent });
}

function onBefore(promise: AnyPromise): void {
  const origin = origins.get(promise);
  const passed = origin?.parent && results.get(origin.parent);
  current = origin?.holds ?? NONE;
  if (passed) current = [...new Set([...current, ...passed])].filter(isHeld);
  // Else a long chain of promises would stay in memory.
  if (origin) origin.parent = undefined;
  running = promise;
  hasAwaited = false;
  lastSettled = undefined;
}

function onSettled(promise: AnyPromise): void {
  if (promise !== running) lastSettled = promise;
}

function onAfter(promise: AnyPromise): void {
  // The result of a `then` callback is its own promise. That of an async function settles last.
  for (const result of hasAwaited || current.length === 0 ? [] : [promise, lastSettled]) {
    const had = (result && origins.get(result)?.holds) ?? NONE;
    const gained = current.filter((hold) => !had.includes(hold));
    if (result && gained.length > 0) results.set(result, gained);
  }
  current = NONE;
  running = undefined;
  lastSettled = undefined;
}

export function followTasks(): void {
  try {
    const { promiseHooks } = process.getBuiltinModule('node:v8');
    promiseHooks.createHook({ init: onInit, before: onBefore, settled: onSettled, after: onAfter });
    isFollowing = true;
  } catch {
    warnOnce(
      "@syncraft/locks/debug needs Node's promise hooks to find cycles. Here it reports only waits",
    );
  }
}
