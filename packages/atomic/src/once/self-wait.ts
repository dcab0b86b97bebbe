import { LockStateError } from '@syncraft/core';

export function selfWait(): LockStateError {
  return new LockStateError('This call would wait for a run that cannot end until the call does');
}
