import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { SharedChannel, select } from '@syncraft/queues';

if (isMainThread) {
  const [channel, silent] = [0, 1].map((capacity) => new SharedChannel({ capacity }));
  new Worker(new URL(import.meta.url), { workerData: channel.handle }).unref();
  console.log(await select([channel.onReceive(), silent.onReceive()], { timeout: 600_000 }));
  silent.watchSize(() => {})();
} else {
  setTimeout(() => SharedChannel.from(workerData).sendSync('late'), 20);
}
