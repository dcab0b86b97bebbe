import { RWLock, Semaphore, SharedMutex } from '@syncraft/locks';
import { acquireContract, lockerMethods } from '../acquire.contract.js';

acquireContract('SharedMutex', () => lockerMethods(new SharedMutex()));
acquireContract('Semaphore', () => {
  const s = new Semaphore(1);
  return {
    acquire: (o) => s.acquire(o),
    tryAcquire: () => s.tryAcquire(),
    scoped: (fn) => s.withPermit(fn),
  };
});
acquireContract('RWLock.write', () => {
  const s = new RWLock();
  return {
    acquire: (o) => s.write(o),
    tryAcquire: () => s.tryRead(),
    scoped: (fn) => s.withWrite(fn),
  };
});
