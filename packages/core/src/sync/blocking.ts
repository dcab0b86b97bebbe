import { checkDuration, checkObject, mismatch } from '../errors/arguments.js';
import { warnMisspeltOptions } from '../errors/warnings.js';
import type { SyncWaitOptions, WaitOptions } from '../waiting/options.js';

let blockable: boolean | undefined;

/** False on a browser's main thread and in an audio worklet. */
export function canBlock(): boolean {
  if (blockable === undefined) {
    try {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
      blockable = true;
    } catch {
      blockable = false;
    }
  }
  return blockable;
}

/**
 * Opens every `Sync` method. It throws where blocking is forbidden even if this call would not have
 * waited, so that the mistake shows in the first test and not under load.
 */
export function checkSync(options: SyncWaitOptions | undefined): void {
  if (blockable !== true || options !== undefined) checkSyncSlowly(options);
}

function checkSyncSlowly(options: WaitOptions | undefined): void {
  if (!canBlock()) {
    throw new TypeError(
      'This thread cannot block: await the method without "Sync", or make the call in a worker',
    );
  }
  if (options === undefined) return;
  const { signal, timeout } = checkObject('options', options);
  warnMisspeltOptions(options);
  if (timeout !== undefined) checkDuration('timeout', timeout);
  if (signal !== undefined || 'aborted' in options) {
    throw new TypeError(mismatch('signal', 'left out of a blocking call', signal ?? options));
  }
}
