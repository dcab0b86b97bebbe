// Makes each call at every depth next to the end of the stack, and prints whether a lock stayed held.
import { LockedContext, NativeSpinMutex } from '@syncraft/tsx-native';

/** Frames from the end of the stack. They span more than the 40 KB that compiling a function needs. */
const DEPTHS = 700;

const lock = new NativeSpinMutex();
const context = new LockedContext(new Int32Array(new SharedArrayBuffer(8)), lock);
const batch = context.batch().add(0, 1).add(1, 1);

const calls = [
  () => lock.withLockSync(Boolean),
  () => context.atomic(Boolean),
  () => context.run(batch),
];
for (const call of [...calls, ...calls]) {
  let left = DEPTHS;
  (function descend() {
    try {
      descend();
    } catch {}
    try {
      if (left-- > 0) call();
    } catch {}
  })();
}
console.log(lock.isLocked || context.atomic(([first, second]) => first !== second));
