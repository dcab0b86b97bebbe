import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { SharedGate, SharedPriorityMutex } from '@syncraft/locks';

if (isMainThread) {
  const gate = new SharedGate({ isOpen: false });
  new Worker(new URL(import.meta.url), { workerData: gate.handle }).unref();
  await gate.wait();
  // Neither the timeout nor the watch behind the signal may outlive the guard.
  await new SharedPriorityMutex().withLock((guard) => guard.signal, { timeout: 600_000 });
  console.log('woken');
} else {
  setTimeout(() => SharedGate.from(workerData).open(), 50);
}
