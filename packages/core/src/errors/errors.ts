const BRAND = Symbol.for('syncraft.error');

/** The base of every Syncraft error. `instanceof` also holds for another installed copy's errors. */
export abstract class SyncraftError extends Error {
  /** Stable across releases, unlike the message. */
  abstract readonly code: string;

  /** @internal */
  get [BRAND](): string {
    return this.code;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: the class on the right of `instanceof`
    return isInstance(this, value);
  }
}

function isInstance(type: { prototype: object; code?: string }, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.prototype.isPrototypeOf.call(type.prototype, value)) return true;
  if (!(BRAND in value)) return false;
  // A user's subclass inherits `code`, and must match by prototype alone.
  return type === SyncraftError || (Object.hasOwn(type, 'code') && value[BRAND] === type.code);
}

/** A wait outlasted its `timeout`. The call has had no effect. */
export class TimeoutError extends SyncraftError {
  static readonly code = 'SYNCRAFT_TIMEOUT';
  override name = 'TimeoutError';
  readonly code = TimeoutError.code;
}

/** The channel, lock or pool is closed. */
export class ClosedError extends SyncraftError {
  static readonly code = 'SYNCRAFT_CLOSED';
  override name = 'ClosedError';
  readonly code = ClosedError.code;
}

/** A value or request does not fit. Nothing was changed. */
export class CapacityError extends SyncraftError {
  static readonly code = 'SYNCRAFT_CAPACITY';
  override name = 'CapacityError';
  readonly code = CapacityError.code;
}

/** A lock or lease is in the wrong state for the call, such as blocking on a lock one holds. */
export class LockStateError extends SyncraftError {
  static readonly code = 'SYNCRAFT_LOCK_STATE';
  override name = 'LockStateError';
  readonly code = LockStateError.code;
}

/** The thread that was doing the awaited work has died. */
export class OwnerDiedError extends SyncraftError {
  static readonly code = 'SYNCRAFT_OWNER_DIED';
  override name = 'OwnerDiedError';
  readonly code = OwnerDiedError.code;
}

/** A handle is stale, malformed, or of another kind or layout version. */
export class HandleError extends SyncraftError {
  static readonly code = 'SYNCRAFT_HANDLE';
  override name = 'HandleError';
  readonly code = HandleError.code;
}
