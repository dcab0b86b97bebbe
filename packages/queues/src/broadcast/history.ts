import { CapacityError, ClosedError } from '@syncraft/core';
import { checkFunction, checkInteger, checkJSON, checkObject } from '@syncraft/core/internal';

/** The items that a broadcast retains: those at `firstPosition` and on, up to but not `nextPosition`. */
export interface RetainedItems<T> {
  /** The position of the first item that was ever sent. */
  readonly start: number;
  readonly firstPosition: number;
  readonly nextPosition: number;
  readonly isClosed: boolean;
  itemAt(position: number): T;
}

/** Hears of an item that a send has pushed out of the history. */
export type EvictionListener<T> = (item: T, position: number) => void;

/** A broadcast's history as JSON: `items`, the first of which is at position `start`. */
export interface BroadcastJSON<T> {
  start: number;
  items: T[];
}

export function checkStart(start = 0): number {
  return checkInteger('start', start, 0);
}

export function checkListener<L>(onEvict: L | undefined): L | undefined {
  return onEvict === undefined ? undefined : checkFunction('onEvict', onEvict);
}

export function checkHistoryJSON<T>(json: BroadcastJSON<T>): BroadcastJSON<T> {
  checkInteger('json.start', checkObject('json', json).start, 0);
  checkJSON(json.items, 'json.items');
  return json;
}

export function closed(): ClosedError {
  return new ClosedError('The broadcast is closed');
}

/** The position that a send gets, if it may go ahead. */
export function positionToSend(history: RetainedItems<unknown>): number {
  if (history.isClosed) throw closed();
  if (history.nextPosition < Number.MAX_SAFE_INTEGER) return history.nextPosition;
  throw new CapacityError(`A broadcast's positions end before ${Number.MAX_SAFE_INTEGER}`);
}
