import { mix } from '../../random.js';
import { ACTORS, Action, type Control, FIELDS, Field, Flag, KILL } from '../runtime/control.js';
import type { Schedule } from './schedule.js';

/** A schedule that ends in a death, and what the run must look like on reaching it. */
export interface Death {
  readonly schedule: Schedule;
  readonly fingerprint: number;
}

/**
 * Collects the places to kill a thread: before each step, after each step that writes, on falling
 * asleep and on being woken. Each is kept once, with the first schedule that reached it.
 */
export class DeathSteps {
  readonly found: Death[] = [];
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
    for (let point = 0, at = 0; point < points; point++, at += FIELDS) {
      const actor = trace[at + Field.actor];
      const action = trace[at + Field.action];
      const thread = threads[actor];
      if (action === Action.call) thread.calls++;
      if (action === Action.call || action === Action.exit || !this.#mortal.includes(actor))
        continue;
      if (action === Action.proceed && !thread.hasWritten) continue;
      const here = mix(trace[at + Field.location], action);
      const near = mix(mix(mix(thread.beforeLast, actor + 8 * thread.calls), thread.last), here);
      thread.path = mix(mix(thread.path, thread.last), here);
      if (!this.#seen.has(byPath ? thread.path : near)) {
        this.#seen.add(thread.path).add(near);
        const end = schedule.plan.findIndex((value, i) => i % 2 === 0 && value >= point);
        const plan = [...(end < 0 ? schedule.plan : schedule.plan.slice(0, end)), point, KILL];
        const fingerprint = trace[at + Field.fingerprint];
        this.found.push({ schedule: { ...schedule, plan }, fingerprint });
      }
      if (action === Action.proceed) continue;
      // A thread that is woken has used up a notify, which is as good as a write.
      thread.hasWritten = (trace[at + Field.flags] & Flag.writes) !== 0 || action === Action.sleep;
      thread.beforeLast = thread.last;
      thread.last = mix(here, Number(thread.hasWritten));
    }
  }
}
