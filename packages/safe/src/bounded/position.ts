import { badNumber } from '@syncraft/core/internal';

/** The nearest position from 0 to `size - 1`, for a size of at least 1. */
export function clamped(index: number, size: number): number {
  if (!Number.isInteger(index) && index !== Infinity && index !== -Infinity) {
    throw badNumber('index', 'an integer or an infinity', index);
  }
  return index <= 0 ? 0 : Math.min(index, size - 1);
}

/** The index modulo a size of at least 1, so that -1 is the last position. */
export function wrapped(index: number, size: number): number {
  if (!Number.isInteger(index)) throw badNumber('index', 'an integer', index);
  if (index >= 0 && index < size) return index;
  const rest = index % size;
  return rest < 0 ? rest + size : rest;
}
