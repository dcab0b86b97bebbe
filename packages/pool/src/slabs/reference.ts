import { HandleError } from '@syncraft/core';
import { badNumber, checkInteger } from '@syncraft/core/internal';

/*
 * A reference is one safe integer: generation * MAX_BLOCKS + index. A block's generation rises by
 * one when it is allocated and again when it is freed, so it is odd exactly while the block is in
 * use, and a reference from an earlier use does not match.
 */

/** The most blocks in a slab: the 22 bits that a safe integer has left beside a generation. */
export const MAX_BLOCKS = 0x40_0000;
const MAX_BLOCK_BYTES = 2 ** 30;
const GENERATION_MASK = 0x7fff_ffff;
/** Blocks start at multiples of this many bytes, so that any typed array can view one. */
const ALIGNMENT = 8;

export function referenceTo(index: number, generation: number): number {
  return generation * MAX_BLOCKS + index;
}

export function indexOf(reference: number): number {
  return checkReference(reference) & (MAX_BLOCKS - 1);
}

export function generationOf(reference: number): number {
  return (checkReference(reference) / MAX_BLOCKS) | 0;
}

function checkReference(reference: number): number {
  if (Number.isSafeInteger(reference) && reference >= 0) return reference;
  throw badNumber('reference', 'a number that the slab allocated', reference);
}

export function nextGeneration(generation: number): number {
  return (generation + 1) & GENERATION_MASK;
}

export function isInUse(generation: number): boolean {
  return (generation & 1) === 1;
}

export function staleReference(reference: number): HandleError {
  return new HandleError(`Block reference ${reference} has been freed, or was never allocated`);
}

/** Checks a block size, and gives the bytes from one block to the next. */
export function strideOf(blockSize: number): number {
  checkInteger('blockSize', blockSize, 1, MAX_BLOCK_BYTES);
  return Math.ceil(blockSize / ALIGNMENT) * ALIGNMENT;
}
