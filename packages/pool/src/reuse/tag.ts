/*
 * A pool must know in O(1) whether an object is out on loan. A WeakMap would cost several times as
 * much as the rest of a get and put, so the record goes in a private field of the object itself. No
 * reflection, clone or user code can see it.
 */

/** The mark of an object that no pool has. */
export const UNMARKED = 0;

/** A pool keeps tags, not objects, so that only `put` has to read a field of an unknown shape. */
export interface Tag<T> {
  readonly object: T;
  /** Which pool has the object, and in what state. */
  mark: number;
}

/** Makes a subclass install its fields on `target`. */
class Graft {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a field reaches another object
    return target;
  }
}

/** For objects on which the engine refuses a new field, as it may for a frozen one. */
const sealedTags = new WeakMap<object, Tag<object>>();

export class Tagged extends Graft {
  readonly #tag: Tag<object>;

  private constructor(tag: Tag<object>) {
    super(tag.object);
    this.#tag = tag;
  }

  /** The object's tag, which is new and unmarked if it had none. */
  static attach<T extends object>(object: T): Tag<T> {
    const known = #tag in object ? object.#tag : sealedTags.get(object);
    if (known !== undefined) return known as Tag<T>;
    const tag = { object, mark: UNMARKED };
    try {
      new Tagged(tag);
    } catch {
      sealedTags.set(object, tag);
    }
    return tag;
  }

  /** `undefined` for any value with no tag, objects or not. */
  static find<T extends object>(object: T): Tag<T> | undefined {
    try {
      return (object as unknown as Tagged).#tag as Tag<T>;
    } catch {
      return sealedTags.get(object) as Tag<T> | undefined;
    }
  }
}

let lastMark = UNMARKED;

/** A mark that no other pool uses. */
export function newMark(): number {
  return ++lastMark;
}
