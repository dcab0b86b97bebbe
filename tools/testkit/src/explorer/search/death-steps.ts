import { mix } from '../../random.js';
import {
  ACTORS,
  Action,
  type Control,
  FIELDS,
  Field,
  Flag,
  KILL,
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
    const threads = Array.from({ length: ACTORS }, (_, actor) => {
      return { path: actor, last: 0, beforeLast: 0, calls: 0, hasWritten: false };
    });
    let started = 0;
    for (let point = 0, at = 0; point < points; point++, at += FIELDS) {
      const actor = trace[at + Field.actor];
      const action = trace[at + Field.action];
      const thread = threads[actor];
      started |= 1 << actor;
      if (action === Action.call) thread.calls++;
      if (action === Action.exit) continue;
      if (!this.#mortal.includes(actor) || (action === Action.proceed && !thread.hasWritten))
        continue;
      const here = mix(trace[at + Field.location], action);
      const near = mix(mix(mix(thread.beforeLast, actor + 8 * thread.calls), thread.last), here);
      thread.path = mix(mix(thread.path, thread.last), here);
      const list = this.#listFor(
        byPath ? thread.path : near,
        near,
        trace[at + Field.choices],
        started,
        actor,
      );
      list?.push(deathAt(schedule, point, trace[at + Field.fingerprint]));
      if (action === Action.proceed) continue;
      // A thread that is woken has used up a notify, which is as good as a write.
      thread.hasWritten = (trace[at + Field.flags] & Flag.writes) !== 0 || action === Action.sleep;
      thread.beforeLast = thread.last;
      thread.last = mix(here, Number(thread.hasWritten));
    }
  }

  #listFor(
    step: number,
    near: number,
    choices: number,
    started: number,
    actor: number,
  ): Death[] | undefined {
    const sleepers = (choices >> WAKE_SPURIOUSLY) & ~(1 << actor);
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
