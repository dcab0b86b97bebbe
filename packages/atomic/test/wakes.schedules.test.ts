import { SharedInt32, SharedOnce, SharedValueWatcher } from '@syncraft/atomic';
import { Futex } from '@syncraft/core/internal';
import { exploreOverflowingWake, exploreWakeCount } from '@syncraft/testkit/wakes';

const futex = Futex.prototype;
const wait = (value, options) => value.waitForSync((n) => n === 1, options);

exploreOverflowingWake('add', {
  futex,
  create: () => new SharedInt32(),
  wait,
  act: (value) => value.add(1),
});

exploreOverflowingWake('set', {
  futex,
  create: () => new SharedValueWatcher({ initial: 0, value: 'int32' }),
  wait,
  act: (watcher) => watcher.setSync(1),
});

const runOnce = {
  futex,
  create: () => new SharedOnce({ value: 'int32' }),
  // There is nothing to wait for until a run has begun.
  wait: (once, options) => options ?? once.runSync(() => 1),
};
exploreOverflowingWake('runSync', { ...runOnce, act: (once) => once.runSync(() => 1) });
exploreWakeCount('run', { ...runOnce, act: (once) => once.run(() => 1) });
