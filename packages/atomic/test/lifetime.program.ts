import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { SharedInt32 } from '@syncraft/atomic';

if (isMainThread) {
  const cell = new SharedInt32();
  new Worker(new URL(import.meta.url), { workerData: cell.handle }).unref();
  console.log(await cell.waitFor((n) => n > 0));
} else {
  SharedInt32.from(workerData).store(7);
}
