import { mix } from '../../random.js';
import {
  Action,
  type Control,
  FIELDS,
  Field,
  Flag,
  KILL,
  MAX_THREADS,
  WAKE_SPURIOUSLY,
} from '../runtime/control.js';
import type { Schedule } from './schedule.js';

/** A schedule that ends in a death, and what the run must look like on reaching it. */
export interface Death {
  readonly schedule: Schedule;
  readonly fingerprint: number;
}

function deathAt(schedule: Schedule, point: number, fingerprint: number): Death {
  const end = schedule.plan.findIndex((value, i) => i % 2 === 0 && value >= point);
  const plan = [...(end < 0 ? schedule.plan : schedule.plan.slice(0, end)), point, KILL];
  return { schedule: { ...schedule, plan }, fingerprint };
}

/**
 * Collects the places to kill a thread: before each step, after each step that writes, between
 * recorded calls, on falling asleep and on being woken. What a death breaks depends on the other
 * threads too, so a step is kept again for each new state that they are in.
 */
export class DeathSteps {
  /** Each step, with the first schedule that reached it. */
  readonly steps: Death[] = [];
  /** A known step while other threads sleep, who may be owed a wake-up. */
  readonly withSleepers: Death[] = [];
  /** A known step with other threads newly started, interrupted or finished. */
  readonly withOthers: Death[] = [];
  readonly #mortal: number[];
  readonly #seen = new Set<number>();

  constructor(mortal: number[]) {
    this.#mortal = mortal;
  }

  /**
   * With `byPath`, a step is new unless its thread has reached it by the same steps from its start.
   * Otherwise only the thread's last two steps count, which still tells apart the paths that a race
   * opens, without multiplying them by all that came before.
   */
  collect(schedule: Schedule, { trace }: Control, points: number, byPath: boolean): void {
    const histories = Array.from({ length: MAX_THREADS }, (_, thread) => {
      return { path: thread, last: 0, beforeLast: 0, calls: 0, hasWritten: false };
    });
    let started = 0;
    for (let point = 0, at = 0; point < points; point++, at += FIELDS) {
      const thread = trace[at + Field.thread];
      const action = trace[at + Field.action];
      const past = histories[thread];
      started |= 1 << thread;
      if (action === Action.call) past.calls++;
      if (action === Action.exit) continue;
      if (!this.#mortal.includes(thread) || (action === Action.proceed && !past.hasWritten))
        continue;
      const here = mix(trace[at + Field.location], action);
      const near = mix(mix(mix(past.beforeLast, thread + 8 * past.calls), past.last), here);
      past.path = mix(mix(past.path, past.last), here);
      const list = this.#listFor(
        byPath ? past.path : near,
        near,
        trace[at + Field.choices],
        started,
        thread,
      );
      list?.push(deathAt(schedule, point, trace[at + Field.fingerprint]));
      if (action === Action.proceed) continue;
      // A thread that is woken has used up a notify, which is as good as a write.
      past.hasWritten = (trace[at + Field.flags] & Flag.writes) !== 0 || action === Action.sleep;
      past.beforeLast = past.last;
      past.last = mix(here, Number(past.hasWritten));
    }
  }

  #listFor(
    step: number,
    near: number,
    choices: number,
    started: number,
    thread: number,
  ): Death[] | undefined {
    const sleepers = (choices >> WAKE_SPURIOUSLY) & ~(1 << thread);
    const besideSleepers = mix(near, sleepers + 1);
    const besideOthers = mix(mix(besideSleepers, choices), started);
    const seen = this.#seen;
    let list: Death[];
    if (!seen.has(step)) list = this.steps;
    else if (sleepers !== 0 && !seen.has(besideSleepers)) list = this.withSleepers;
    else if (!seen.has(besideOthers)) list = this.withOthers;
    else return undefined;
    seen.add(step).add(near).add(besideSleepers).add(besideOthers);
    return list;
  }
}
