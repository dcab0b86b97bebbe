/*
 * A pool must know in O(1) whether an object is out on loan. A WeakMap would cost several times as
 * much as the rest of a get and put, so the record goes in a private field of the object itself. No
 * reflection, clone or user code can see it.
 */

/** The state of an object that no pool has. */
export const UNOWNED = 0;

/** A pool keeps records, not objects, so that only `put` has to read a field of an unknown shape. */
export interface LoanRecord<T> {
  readonly object: T;
  /** A number from `newState`, which says both which pool has the object and whether it is lent. */
  state: number;
}

/** Makes a subclass install its fields on `target`. */
class FieldInstaller {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a field reaches another object
    return target;
  }
}

/** For objects on which the engine refuses a new field, as it may for a frozen one. */
const sealedRecords = new WeakMap<object, LoanRecord<object>>();

/** The private field that holds an object's record. */
export class RecordField extends FieldInstaller {
  readonly #record: LoanRecord<object>;

  private constructor(record: LoanRecord<object>) {
    super(record.object);
    this.#record = record;
  }

  /** The object's record, which is new and unowned if it had none. */
  static attach<T extends object>(object: T): LoanRecord<T> {
    const known = #record in object ? object.#record : sealedRecords.get(object);
    if (known !== undefined) return known as LoanRecord<T>;
    const record = { object, state: UNOWNED };
    try {
      new RecordField(record);
    } catch {
      sealedRecords.set(object, record);
    }
    return record;
  }

  /** `undefined` for any value with no record, objects or not. */
  static find<T extends object>(object: T): LoanRecord<T> | undefined {
    try {
      return (object as unknown as RecordField).#record as LoanRecord<T>;
    } catch {
      return sealedRecords.get(object) as LoanRecord<T> | undefined;
    }
  }
}

let lastState = UNOWNED;

/** A state that no other pool uses. */
export function newState(): number {
  return ++lastState;
}
