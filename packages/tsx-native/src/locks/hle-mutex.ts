import { Attachment } from '@syncraft/core/internal';
import { type SpinMutexHandle, type SpinMutexOptions, SpinningMutex } from './spinning-mutex.js';

// spinning-mutex.ts has the memory layout, the invariant and the path of a call.
const LAYOUT = { kind: 'HLEMutex', version: 1 } as const;

export type HLEMutexHandle = SpinMutexHandle<'HLEMutex'>;

/**
 * A spin lock taken with XACQUIRE and freed with XRELEASE. A CPU with HLE lets holders that touch
 * different cache lines run at once. On any other it is an ordinary lock.
 */
export class HLEMutex extends SpinningMutex<'HLEMutex'> {
  constructor(options: SpinMutexOptions = {}) {
    super(LAYOUT, true, options);
  }

  /** Attaches to the lock that `handle` names. */
  static from(handle: HLEMutexHandle): HLEMutex {
    return new HLEMutex(new Attachment(LAYOUT, handle) as never);
  }
}
