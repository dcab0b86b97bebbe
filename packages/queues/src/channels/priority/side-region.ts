import { Memory, Scratch } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import { attachRegion, createRegion, HEADER_WORDS, type Layout } from '@syncraft/core/internal';
import { CloseReason, REASON_WORDS } from '../shared/close-reason.js';

/*
 * What a SharedPriorityChannel keeps beside its heap, so that it does not count towards `maxBytes`:
 *
 *   REASON    the error given to `close`
 *   INITIAL   to the end of the region: each initial item's priority, length and bytes
 */
const LAYOUT: Layout = { kind: 'SharedPriorityChannel reason', version: 2 };
const REASON = HEADER_WORDS;
const INITIAL_BYTE = 4 * (REASON + REASON_WORDS);

/** An encoded item and its priority. */
export class RankedItem {
  readonly scratch: Scratch;
  readonly priority: number;

  constructor(scratch: Scratch, priority: number) {
    this.scratch = scratch;
    this.priority = priority;
  }

  release(): void {
    this.scratch.release();
  }
}

export function createSideRegion(initialItems: readonly RankedItem[]): Handle {
  const bytes = Scratch.take();
  for (const { scratch, priority } of initialItems) {
    bytes.writeFloat64(priority);
    bytes.writeCount(scratch.length);
    bytes.append(scratch, 0, scratch.length);
  }
  const handle = createRegion(LAYOUT, INITIAL_BYTE + bytes.length);
  bytes.copyTo(new Memory(handle.buffer), INITIAL_BYTE);
  bytes.release();
  return handle;
}

export class SideRegion {
  readonly reason: CloseReason;
  readonly #memory: Memory;

  constructor(handle: Handle) {
    this.#memory = new Memory(attachRegion(LAYOUT, handle).buffer);
    this.reason = new CloseReason(this.#memory.words, REASON);
  }

  loadInitialItems(): RankedItem[] {
    const memory = this.#memory;
    const items: RankedItem[] = [];
    for (memory.cursor = INITIAL_BYTE; memory.cursor < memory.bytes.length; ) {
      const priority = memory.view.getFloat64(memory.skip(8), true);
      const length = memory.readCount();
      const scratch = Scratch.take();
      scratch.append(memory, memory.skip(length), length);
      items.push(new RankedItem(scratch, priority));
    }
    return items;
  }
}
