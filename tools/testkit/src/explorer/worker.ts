import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { toLiteral } from '../history/literal.js';
import { Conductor, type Cue } from './runtime/conductor.js';
import { Action, Control, MAIN, NOWHERE, Outcome } from './runtime/control.js';
import { Stage } from './runtime/stage.js';
import { type Job, runJob } from './search/exploration.js';

export interface WorkerData {
  readonly buffer: SharedArrayBuffer;
  readonly index: number;
  /** For the main actor, one to each thread. For a thread, the one from the main actor. */
  readonly ports: MessagePort[];
}

const { buffer, index, ports } = workerData as WorkerData;
const stage = new Stage(new Control(buffer), index);
Error.stackTraceLimit = 16;

/** A schedule that failed before this thread's first turn has left its cue behind. */
function latestCue(): Cue {
  let cue: unknown;
  for (let got = receiveMessageOnPort(ports[0]); got; got = receiveMessageOnPort(ports[0])) {
    cue = got.message;
  }
  return cue as Cue;
}

/** Each round starts with the turn in hand, and ends on getting it in a later schedule. */
async function playThread(): Promise<never> {
  const { scheduler, control } = stage.actor;
  scheduler.awaitTurn();
  for (;;) {
    const { script, parcel } = latestCue();
    const scenario = stage.enter(script);
    const settled = await stage.loop.run(() => {
      const shared = stage.unpack(parcel);
      const state = scenario.attach ? scenario.attach(shared) : shared;
      return scenario.threads[index](state, stage.tools);
    });
    if (scheduler.isAbandoned) continue;
    if ('error' in settled) {
      stage.reportError(settled.error);
      scheduler.stop(Outcome.threw);
    } else {
      const { value } = settled;
      if (value !== undefined) control.values.write(`[${index},0,${toLiteral(value)}],`);
      scheduler.retire();
      scheduler.yield(Action.exit, NOWHERE, 0);
    }
  }
}

async function conduct(job: Job): Promise<void> {
  try {
    const report = await runJob(new Conductor(stage, ports, job.file, job.name), job);
    parentPort?.postMessage({ report });
  } catch (error) {
    parentPort?.postMessage({ error: String((error as Error)?.stack ?? error) });
  }
}

// Both start from a microtask, which `EventLoop.run` relies on.
if (index === MAIN) parentPort?.on('message', (job) => queueMicrotask(() => conduct(job)));
else await Promise.resolve().then(playThread);
