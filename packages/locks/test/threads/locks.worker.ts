import * as locks from '@syncraft/locks';

const TYPES = { ...locks };
const attach = (handle) => TYPES[handle.kind].from(handle);

/** Calls a scoped method, blocking or async. */
const scoped = (lock, method, isBlocking, fn, options) =>
  lock[isBlocking ? `${method}Sync` : method](fn, options);

/** Raises two plain counters together, and counts the reads that found them apart. */
export async function count(handle, [write, read], rounds, isBlocking) {
  const lock = attach(handle);
  const { value } = handle;
  let torn = 0;
  for (let i = 0; i < rounds; i++) {
    const raise = () => value.fill(value[0] + 1, 0, 1).fill(value[0], 1);
    const writing = scoped(lock, write, isBlocking, raise, { priority: i % 3 });
    if (!isBlocking) await writing;
    const reading = read && scoped(lock, read, isBlocking, () => value[0] !== value.at(-1));
    if (isBlocking ? reading : await reading) torn++;
  }
  return torn;
}

/** The most permits that were ever seen in use. */
export async function weigh(handle, inUse, rounds, isBlocking) {
  const semaphore = attach(handle);
  let most = 0;
  const use = ({ permits }) => {
    most = Math.max(most, Atomics.add(inUse, 0, permits) + permits);
    Atomics.sub(inUse, 0, permits);
  };
  for (let i = 0; i < rounds; i++) {
    const using = scoped(semaphore, 'withPermit', isBlocking, use, { permits: 1 + (i % 3) });
    if (!isBlocking) await using;
  }
  return most;
}

/** Holds the lock nearly all the time, until told to stop. */
export function hog(handle, method, flags) {
  const lock = attach(handle);
  const nap = () => Atomics.wait(flags, 0, 0, 0.2);
  Atomics.add(flags, 1, 1);
  while (Atomics.load(flags, 0) === 0) lock[method](nap);
}

/** Calls a method, and keeps whatever it acquires. */
export function call(handle, method, ...args) {
  attach(handle)[method](...args);
}

export function logTurn(handle, priority) {
  attach(handle).withLockSync(({ value }) => value.fill(priority, ++value[0], value[0] + 1), {
    priority,
  });
}

export function workUntilPreempted(handle) {
  return attach(handle).withLockSync((guard) => {
    new locks.Spinner().waitForSync(() => guard.signal.aborted);
    return guard.urgentPriority;
  });
}

export function transfer(handles, rounds) {
  const accounts = handles.map(attach);
  for (let i = 0; i < rounds; i++) {
    using all = locks.lockAllSync(accounts);
    all.guards[0].value[0]--;
    all.guards[1].value[0]++;
  }
}

/** The threads take turns, in the order of their seats. */
export async function takeTurns(handle, seat, seats, rounds) {
  const monitor = attach(handle);
  const method = seat % 2 ? 'waitForSync' : 'waitFor';
  const turns = [];
  for (let i = 0; i < rounds; i++) {
    turns.push(
      await monitor[method](
        ([turn]) => turn % seats === seat,
        ({ value }) => value[0]++,
      ),
    );
  }
  return turns;
}

export async function consume(mutexHandle, condHandle, rounds, isBlocking) {
  const [mutex, cond] = [mutexHandle, condHandle].map(attach);
  for (let i = 0; i < rounds; i++) {
    using guard = await mutex.lock();
    while (guard.value[0] === 0) await cond[isBlocking ? 'waitSync' : 'wait'](guard);
    guard.value[0]--;
  }
}

/** Works in step with the others, and returns how often it led a round. */
export async function march(handles, steps, rounds, isBlocking) {
  const [gate, barrier, group] = handles.map(attach);
  const wait = isBlocking ? 'waitSync' : 'wait';
  let led = 0;
  await gate[wait]();
  for (let round = 1; round <= rounds; round++) {
    Atomics.add(steps, 0, 1);
    if (await barrier[wait]()) led++;
    if (Atomics.load(steps, 0) < round * barrier.parties) throw new Error('Left the round early');
  }
  group.done();
  await group[wait]();
  return led;
}

/** Takes permits as fast as it can, and gives the times before and after each grant. */
export async function drain(handle, method, flags, most) {
  const limiter = attach(handle);
  const clock = () => Number(process.hrtime.bigint()) / 1e6;
  const grants = [];
  Atomics.add(flags, 1, 1);
  while (grants.length < most && Atomics.load(flags, 0) === 0) {
    const before = clock();
    if ((await limiter[method]()) !== false) grants.push([before, clock()]);
  }
  return grants;
}
