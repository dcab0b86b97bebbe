/*
 * A pool must know in O(1) whether an object is out on loan. A WeakMap would cost ten times as much
 * as the rest of a get and put, so the number goes in a private field of the object itself. No
 * reflection, clone or user code can see it.
 */

/** The mark of an object that no pool has. */
export const UNMARKED = 0;

/** Makes a subclass install its fields on `target`. */
class Graft {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a field reaches another object
    return target;
  }
}

/** For objects on which the engine refuses a new field, as it may for a frozen one. */
const sealedMarks = new WeakMap<object, number>();

export class Mark extends Graft {
  #mark = UNMARKED;

  /** Gives a mark to an object that may never have had one. False if a pool still has it. */
  static adopt(target: object, mark: number): boolean {
    if (!(#mark in target) && !sealedMarks.has(target)) {
      try {
        new Mark(target);
      } catch {
        sealedMarks.set(target, UNMARKED);
      }
    }
    return Mark.swap(target, UNMARKED, mark);
  }

  /** Replaces the mark if it is `expected`. False for any other value, objects or not. */
  static swap(target: object, expected: number, mark: number): boolean {
    try {
      if ((target as Mark).#mark !== expected) return false;
      (target as Mark).#mark = mark;
      return true;
    } catch {
      if (sealedMarks.get(target) !== expected) return false;
      sealedMarks.set(target, mark);
      return true;
    }
  }
}

let lastMark = UNMARKED;

/** A mark that no other pool uses. */
export function newMark(): number {
  return ++lastMark;
}
