// Makes each call at every depth near the end of the stack, and prints those that went wrong.
// It is a program of its own, so that the first calls find the library's functions uncompiled.
import * as atomic from '@syncraft/atomic';
import { threadId } from '@syncraft/core';
import { atEveryDepth } from '@syncraft/testkit/stack';

const next = (n) => n + 1;
const watcher = () => new atomic.SharedValueWatcher({ initial: 0 });

/** Each makes a value that starts at 0, and has a call that adds 1 to it. */
const counters = {
  'SharedInt32.add': [() => new atomic.SharedInt32(), (it) => it.add(1)],
  'SharedInt32.update': [() => new atomic.SharedInt32(), (it) => it.update(next)],
  'SharedBigInt64.add': [() => new atomic.SharedBigInt64(), (it) => it.add(1n)],
  'SharedFloat64.add': [() => new atomic.SharedFloat64(), (it) => it.add(1)],
  'SharedCounter.add': [() => new atomic.SharedCounter(), (it) => it.add(1)],
  'SharedAtomicValue.update': [
    () => new atomic.SharedAtomicValue({ initial: 0 }),
    (it) => it.update(next),
  ],
  'SharedValueWatcher.updateSync': [watcher, (it) => it.updateSync(next)],
  'SharedValueWatcher.setSync': [watcher, (it) => it.setSync(it.get() + 1)],
  'SharedValueWatcher.trySet': [watcher, (it) => it.trySet(it.get() + 1)],
  'ValueWatcher.trySet': [() => new atomic.ValueWatcher(0), (it) => it.trySet(it.get() + 1)],
};

for (const [name, [create, add]] of Object.entries(counters)) {
  const counter = create();
  const woken = counter.waitFor?.((n) => n > 0, { timeout: 5000 }).catch((error) => error);
  const { length } = atEveryDepth(() => add(counter));
  const count = Number(counter.load ? counter.load() : counter.get());
  if (count !== length) console.log(`${name}: ${length} calls returned, and it counted ${count}`);
  if ((await woken) instanceof atomic.TimeoutError) console.log(`${name} lost a wake-up`);
  if (counter.recover?.(threadId)) console.log(`${name} left something held`);
}

const guards = Array.from({ length: 1500 }, () => new atomic.SharedOnce({ value: 'int32' }));
let used = 0;
atEveryDepth(() => guards[used++ % guards.length].runSync(() => 1));
if (guards.some((guard) => guard.recover(threadId)))
  console.log('SharedOnce.runSync stayed running');
