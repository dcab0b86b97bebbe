// A pipeline over threads and tasks: numbers are dealt out to workers, which keep the primes, and
// one loop selects among their results and a progress ticker.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { Channel, fanOut, recoverOnExit, SharedChannel, select } from '@syncraft/queues';

const LIMIT = 20_000;
const WORKERS = 2;
const TICK_MS = 100;

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}

function* candidates(): Iterable<number> {
  for (let n = 2; n < LIMIT; n++) yield n;
}

function startWorker() {
  const input = new SharedChannel({ capacity: 256, value: 'int32' });
  const output = new SharedChannel({ capacity: 256, value: 'int32' });
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { input: input.handle, output: output.handle },
  });
  recoverOnExit(worker, input, output);
  worker.on('error', (error) => output.close(error));
  return { input: input.sender, output: output.receiver };
}

async function main(): Promise<void> {
  const workers = Array.from({ length: WORKERS }, startWorker);
  // Every channel is bounded, so the source runs only as fast as the workers do.
  const dealing = fanOut(
    Channel.from(candidates(), { capacity: 256 }),
    workers.map(({ input }) => input),
  );
  // A tick that comes while another is waiting is dropped.
  const ticks = new Channel<void>({ capacity: 1, overflow: 'drop-newest' });
  setInterval(() => ticks.trySend(), TICK_MS).unref();

  let count = 0;
  let largest = 0;
  const record = (prime: number): void => {
    count++;
    largest = Math.max(largest, prime);
  };
  const showProgress = (): void => {
    if (process.stderr.isTTY) process.stderr.write(`${count} primes so far\r`);
  };

  const open = new Set(workers.map(({ output }) => output));
  while (open.size > 0) {
    await select([
      ...[...open].map((output) => output.onReceive(record, () => open.delete(output))),
      ticks.onReceive(showProgress),
    ]);
  }
  console.log(`Checked ${await dealing} numbers: ${count} primes, the largest ${largest}`);
}

async function work(): Promise<void> {
  const input = SharedChannel.from<number>(workerData.input);
  const output = SharedChannel.from<number>(workerData.output);
  for await (const n of input) if (isPrime(n)) await output.send(n);
  output.close();
}

await (isMainThread ? main() : work());
