import { afterDelay, now, OWN_TAG } from '@syncraft/core/internal';
import { holdsOn, isHeld, type LockInfo, type TrackedHold } from './holds.js';
import { describeCall, report, type Trace } from './report.js';

/** A call that has not had its answer yet. */
export interface Wait {
  /** The type and the method. */
  readonly call: string;
  /** Left out where nothing is held afterwards, as for a gate. */
  readonly lock: LockInfo | undefined;
  readonly amount: number;
  /** What the waiting task holds. */
  readonly holds: readonly TrackedHold[];
  readonly trace: Trace;
  readonly since: number;
}

type LockWait = Wait & { readonly lock: LockInfo };

/** Milliseconds that a wait lasts before it is looked into. A task may start a call and not await it. */
export const LONG_WAIT_MS = 1000;
const CHECK_EVERY_MS = 250;
/** The most places in the code whose waits the report at exit lists, and holders for each. */
const MAX_LISTED = 20;

/** In the order in which they began. */
const pending = new Set<Wait>();
let isChecking = false;

function describeWait({ call, lock, trace }: Wait, count = 1): string {
  const subject = count === 1 ? `${call} waits` : `${count} calls of ${call} wait`;
  return describeCall(`${subject}${lock ? ` for ${lock.name}` : ''}:`, trace);
}

/** Who keeps a call waiting, and what its task holds meanwhile. */
function describeHolders({ lock, holds }: Wait): string[] {
  const tag = lock?.holder?.();
  const blocking = lock ? holdsOn(lock).slice(0, MAX_LISTED) : [];
  const own = holds.filter((hold) => isHeld(hold) && !blocking.includes(hold));
  return [
    ...(tag ? [`  thread ${tag - 1} holds the lock`] : []),
    ...blocking.map((hold) => describeCall('which was taken here:', hold.trace)),
    ...own.map((hold) => describeCall(`while its task holds ${hold.lock.name}:`, hold.trace)),
  ];
}

/**
 * The waits that could not end even if every other task released all that it holds, and for each
 * lock one such task's hold on it.
 */
function findStuck(waits: readonly Wait[]): {
  stuck: LockWait[];
  blockers: Map<string, [TrackedHold, LockWait]>;
} {
  let stuck = waits.filter((wait): wait is LockWait => wait.lock !== undefined);
  for (;;) {
    const owners = new Map(
      stuck.flatMap((wait) => wait.holds.map((hold) => [hold, wait] as const)),
    );
    const blockers = new Map<string, [TrackedHold, LockWait]>();
    const taken = new Map<string, number>();
    for (const [hold, wait] of owners) {
      if (!isHeld(hold)) continue;
      blockers.set(hold.lock.key, [hold, wait]);
      taken.set(hold.lock.key, (taken.get(hold.lock.key) ?? 0) + hold.amount);
    }
    // Calls are served in order, so one that cannot go ahead holds up those behind it.
    const jammed = new Set<string>();
    const still = stuck.filter(({ lock, amount }) => {
      if ((taken.get(lock.key) ?? 0) + amount > lock.capacity) jammed.add(lock.key);
      return jammed.has(lock.key);
    });
    if (still.length === stuck.length) return { stuck, blockers };
    stuck = still;
  }
}

/** Reports each cycle among these waits, and gives the waits that are in one. */
function reportCycles(waits: readonly Wait[], verdict: string): Set<Wait> {
  const { stuck, blockers } = findStuck(waits);
  const blockerOf = (wait: LockWait) => blockers.get(wait.lock.key) as [TrackedHold, LockWait];
  const seen = new Set<Wait>();
  const inCycles = new Set<Wait>();
  for (let wait of stuck) {
    const path: LockWait[] = [];
    for (; !seen.has(wait); wait = blockerOf(wait)[1]) {
      seen.add(wait);
      path.push(wait);
    }
    if (!path.includes(wait)) continue;
    const cycle = path.slice(path.indexOf(wait));
    const holder = cycle.length === 1 ? 'the same task' : 'the next task';
    const calls = cycle.flatMap((each, i) => {
      const task = i > 0 && i === cycle.length - 1 ? 'the first task' : holder;
      return [
        describeWait(each),
        describeCall(`which ${task} took here:`, blockerOf(each)[0].trace),
      ];
    });
    const finding =
      cycle.length === 1
        ? 'a task waits for a lock that it holds'
        : `a cycle of ${cycle.length} tasks wait for each other`;
    report(`${verdict}: ${finding}`, calls);
    for (const each of cycle) inCycles.add(each);
  }
  return inCycles;
}

/** Reports a long wait for a lock that another thread holds. */
export function reportOtherThread(wait: Wait): void {
  const tag = wait.lock?.holder?.();
  if (!tag || tag === OWN_TAG) return;
  report(`A call has waited over ${LONG_WAIT_MS} ms for another thread`, [
    describeWait(wait),
    ...describeHolders(wait),
  ]);
}

function checkOverdue(): void {
  const due = now() - LONG_WAIT_MS;
  const overdue = [...pending].filter(({ since }) => since <= due);
  reportCycles(overdue, 'Likely deadlock');
  const firsts = new Map(overdue.toReversed().map((wait) => [wait.lock?.key, wait]));
  for (const wait of firsts.values()) reportOtherThread(wait);
  isChecking = pending.size > 0;
  if (isChecking) afterDelay(CHECK_EVERY_MS, checkOverdue);
}

export function beginWait(wait: Wait): void {
  pending.add(wait);
  if (isChecking) return;
  isChecking = true;
  afterDelay(CHECK_EVERY_MS, checkOverdue);
}

export function endWait(wait: Wait, hasTimedOut = false): void {
  if (hasTimedOut && wait.holds.some(isHeld)) {
    reportCycles([...pending], 'A timeout has ended a likely deadlock');
  }
  pending.delete(wait);
}

export function reportAtExit(): void {
  if (typeof globalThis.process?.on !== 'function') return;
  let isOutOfWork = false;
  process.on('beforeExit', () => {
    isOutOfWork = true;
  });
  process.on('exit', () => {
    const inCycles = reportCycles([...pending], isOutOfWork ? 'Deadlock' : 'Likely deadlock');
    // As Go's runtime does, so that a test run or a script cannot pass by hanging.
    if (isOutOfWork && inCycles.size > 0) process.exitCode ||= 1;
    const places = new Map<string, { first: Wait; count: number }>();
    for (const wait of pending) {
      if (inCycles.has(wait)) continue;
      const key = `${wait.call} ${wait.trace.stack}`;
      const place = places.get(key) ?? { first: wait, count: 0 };
      place.count++;
      places.set(key, place);
    }
    const total = pending.size - inCycles.size;
    const calls = [...places.values()]
      .slice(0, MAX_LISTED)
      .flatMap(({ first, count }) => [describeWait(first, count), ...describeHolders(first)]);
    if (total > 0)
      report(`${total} ${total === 1 ? 'wait is' : 'waits are'} still pending at exit`, calls);
  });
}
