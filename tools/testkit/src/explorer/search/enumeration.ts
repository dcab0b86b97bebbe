import { seededRandom, takeRandom } from '../../random.js';
import { type Control, FIELDS, Field, Flag, MAX_BUFFERS, NOWHERE } from '../runtime/control.js';

/*
 * Iterative context bounding, after Musuvathi and Qadeer's CHESS: every schedule with no preemption,
 * then with one, then two. An early timeout and a spurious wake-up each count as a preemption.
 *
 * A preemption before a step that conflicts with no step of another thread can be moved past that
 * step without changing what any atomic returns, so it need not be combined with others. Conflicts
 * are learnt from all runs so far, and a point that was set aside comes back once its step is seen to
 * conflict. Such points, and the gaps beside plain code, count double: at a bound of two, each is
 * still tried alone, which is what shows a plain write on the wrong side of an atomic one.
 */

/** A schedule that has yet to run: its parent's plan, and one more departure. */
export interface Branch {
  readonly parent: readonly number[];
  readonly point: number;
  readonly choice: number;
  readonly cost: number;
  /** What the run must look like on reaching `point`. */
  readonly fingerprint: number;
  isRedundant?: boolean;
}

interface Access {
  readonly thread: number;
  readonly location: number;
  readonly flags: number;
}

interface SetAside {
  readonly access: Access;
  readonly branch: Branch;
  readonly alone: Branch;
}

export class Enumeration {
  readonly #bound: number;
  /** For each cost, the branches that end in an ordinary preemption, and those that count double. */
  readonly #byCost: [ordinary: Branch[], double: Branch[]][];
  #setAside: SetAside[] = [];
  /** For each location, the threads that read it and, eight bits up, those that write it. */
  readonly #users = new Map<number, number>();
  #hasLearnt = false;
  readonly #random = seededRandom(1);

  constructor(bound: number) {
    this.#bound = bound;
    this.#byCost = Array.from({ length: bound + 1 }, () => [[], []]);
    this.#add({ parent: [], point: -1, choice: 0, cost: 0, fingerprint: 0 });
  }

  /** One of the cheapest branches left, drawn at random so that a cap leaves no blind corner. */
  next(): Branch | undefined {
    if (this.#hasLearnt) this.#reconsider();
    for (const [ordinary, double] of this.#byCost) {
      while (ordinary.length + double.length > 0) {
        // The two kinds get equal shares, or the far more numerous pairs would crowd out the gaps.
        const isDouble = ordinary.length === 0 || (double.length > 0 && this.#random() < 0.5);
        const branch = takeRandom(isDouble ? double : ordinary, this.#random);
        if (!branch.isRedundant) return branch;
      }
    }
    return undefined;
  }

  /** Adds the alternatives that the run of `from` passed by. */
  extend(from: Branch, plan: readonly number[], { trace }: Control, points: number): void {
    for (let at = 0; at < points * FIELDS; at += FIELDS) {
      const location = trace[at + Field.location];
      if (location !== NOWHERE)
        this.#learn(trace[at + Field.thread], location, trace[at + Field.flags]);
    }
    for (let point = from.point + 1; point < points; point++) {
      const at = point * FIELDS;
      const free = trace[at + Field.free];
      const allowed = from.cost < this.#bound ? trace[at + Field.choices] : free;
      for (let set = allowed & ~(1 << trace[at + Field.chosen]); set; set &= set - 1) {
        const choice = 31 - Math.clz32(set & -set);
        const fingerprint = trace[at + Field.fingerprint];
        const branch = (extra: number): Branch => {
          return { parent: plan, point, choice, cost: from.cost + extra, fingerprint };
        };
        const access: Access = {
          thread: trace[at + Field.thread],
          location: trace[at + Field.location],
          flags: trace[at + Field.flags],
        };
        if (free & (1 << choice)) this.#add(branch(0));
        else if (access.flags & Flag.gap) this.#add(branch(2), true);
        else if (this.#conflicts(access)) this.#add(branch(1));
        else this.#setAside.push({ access, branch: branch(1), alone: this.#add(branch(2), true) });
      }
    }
  }

  #add(branch: Branch, isDouble = false): Branch {
    this.#byCost[branch.cost]?.[Number(isDouble)].push(branch);
    return branch;
  }

  #learn(thread: number, location: number, flags: number): void {
    if (flags & Flag.wide) this.#learn(thread, location + MAX_BUFFERS, flags & ~Flag.wide);
    const known = this.#users.get(location) ?? 0;
    const use = (flags & Flag.writes ? 0x101 : 1) << thread;
    if ((known & use) === use) return;
    this.#users.set(location, known | use);
    this.#hasLearnt = true;
  }

  #conflicts({ thread, location, flags }: Access): boolean {
    if (location === NOWHERE) return true;
    let users = this.#users.get(location) ?? 0;
    if (flags & Flag.wide) users |= this.#users.get(location + MAX_BUFFERS) ?? 0;
    const others = users & ~(0x101 << thread);
    return (flags & Flag.writes ? others : others >> 8) !== 0;
  }

  #reconsider(): void {
    this.#hasLearnt = false;
    this.#setAside = this.#setAside.filter(({ access, branch, alone }) => {
      if (!this.#conflicts(access)) return true;
      alone.isRedundant = true;
      this.#add(branch);
      return false;
    });
  }
}
