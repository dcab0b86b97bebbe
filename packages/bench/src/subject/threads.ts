import { once } from 'node:events';
import { MessagePort, Worker } from 'node:worker_threads';
import type { Threads } from '../case.js';
import type { Assignment } from './protocol.js';
import { reachable } from './reachable.js';

export interface ThreadData {
  assignment: Assignment;
  /** The name under which the body is exported. */
  body: string;
  data: unknown;
  index: number;
  count: number;
  /** A barrier that starts the threads together: counts their arrivals over all rounds. */
  arrivals: Int32Array;
  histogram: Uint32Array;
}

/** Starts one thread for each member, and resolves when all have been set up. */
export async function startThreads<Result>(
  assignment: Assignment,
  body: string,
  members: { data: unknown; histogram: Uint32Array }[],
): Promise<Threads<Result>> {
  const arrivals = new Int32Array(new SharedArrayBuffer(4));
  const count = members.length;
  const workers = members.map((member, index) => {
    const workerData: ThreadData = { assignment, body, index, count, arrivals, ...member };
    const transferList = reachable(member.data, MessagePort);
    return new Worker(new URL('thread-main.js', import.meta.url), { workerData, transferList });
  });
  const replies = () => Promise.all(workers.map(async (w) => (await once(w, 'message'))[0]));
  await replies();
  return {
    run(n) {
      for (const worker of workers) worker.postMessage(n);
      return replies();
    },
  };
}
