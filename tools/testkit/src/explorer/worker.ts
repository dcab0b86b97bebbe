import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { toLiteral } from '../history/literal.js';
import { Action, Control, MAIN, NOWHERE, Outcome } from './runtime/control.js';
import { ScenarioHost } from './runtime/scenario-host.js';
import { ScheduleRunner, type StartMessage } from './runtime/schedule-runner.js';
import { type Job, runJob } from './search/exploration.js';

export interface WorkerData {
  readonly buffer: SharedArrayBuffer;
  readonly index: number;
  /** For the main thread, one to each thread. For a thread, the one from the main thread. */
  readonly ports: MessagePort[];
}

const { buffer, index, ports } = workerData as WorkerData;
const host = new ScenarioHost(new Control(buffer), index);
Error.stackTraceLimit = 16;

/** A schedule that failed before this thread's first turn has left its message behind. */
function latestStart(): StartMessage {
  let message: unknown;
  for (let got = receiveMessageOnPort(ports[0]); got; got = receiveMessageOnPort(ports[0])) {
    message = got.message;
  }
  return message as StartMessage;
}

/** Each round starts with the turn in hand, and ends on getting it in a later schedule. */
async function runThread(): Promise<never> {
  const { scheduler, control } = host.thread;
  scheduler.awaitTurn();
  for (;;) {
    const { ref, serialized } = latestStart();
    const scenario = host.enter(ref);
    const settled = await host.loop.run(() => {
      const shared = host.deserialize(serialized);
      const state = scenario.attach ? scenario.attach(shared) : shared;
      return scenario.threads[index](state, host.tools);
    });
    if (scheduler.isAbandoned) continue;
    if ('error' in settled) {
      host.reportError(settled.error);
      scheduler.stop(Outcome.threw);
    } else {
      const { value } = settled;
      if (value !== undefined) control.values.write(`[${index},0,${toLiteral(value)}],`);
      scheduler.retire();
      scheduler.yield(Action.exit, NOWHERE, 0);
    }
  }
}

async function runAndReport(job: Job): Promise<void> {
  try {
    const report = await runJob(new ScheduleRunner(host, ports, job.file, job.name), job);
    parentPort?.postMessage({ report });
  } catch (error) {
    parentPort?.postMessage({ error: String((error as Error)?.stack ?? error) });
  }
}

// Both start from a microtask, which `EventLoop.run` relies on.
if (index === MAIN) parentPort?.on('message', (job) => queueMicrotask(() => runAndReport(job)));
else await Promise.resolve().then(runThread);
