/*
 * Any call can overflow the stack. The first call of a function can even fail where far deeper ones
 * have worked, because V8 needs 40 KB to compile it. This package keeps three rules, so that a send
 * or a receive which throws `RangeError` has had no effect, and one that returns has had all of it:
 *
 * - An operation takes effect in one step: an `Atomics` call, or writes with no call between them.
 * - What follows that step runs in a `try`. Its `catch` calls only built-ins, which need no frame,
 *   and leaves the rest of the work to a microtask, which starts on an empty stack.
 * - A rare operation of many steps starts with `checkStack`.
 */

/** Its `then` queues a microtask, and a send that need not wait returns it. */
export const RESOLVED: Promise<void> = Promise.resolve();
