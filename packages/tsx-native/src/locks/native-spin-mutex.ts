import { Attachment } from '@syncraft/core/internal';
import { type SpinMutexHandle, type SpinMutexOptions, SpinningMutex } from './spinning-mutex.js';

// spinning-mutex.ts has the memory layout, the invariant and the path of a call.
const LAYOUT = { kind: 'NativeSpinMutex', version: 1 } as const;

export type NativeSpinMutexHandle = SpinMutexHandle<'NativeSpinMutex'>;

/** A spin lock for short sections, which spins with PAUSE in native code. */
export class NativeSpinMutex extends SpinningMutex<'NativeSpinMutex'> {
  constructor(options: SpinMutexOptions = {}) {
    super(LAYOUT, false, options);
  }

  /** Attaches to the lock that `handle` names. */
  static from(handle: NativeSpinMutexHandle): NativeSpinMutex {
    return new NativeSpinMutex(new Attachment(LAYOUT, handle) as never);
  }
}
