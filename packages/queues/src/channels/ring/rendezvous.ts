import { OWN_TAG, PENDING, tagOf } from '@syncraft/core/internal';
import { type Mode, PARKING, WAIT_FOR_LOCK } from '../shared/futexes.js';
import type { RingBatch, RingItem } from './encoder.js';
import { RENDEZVOUS } from './layout.js';
import { Ring } from './ring.js';

/*
 * Capacity 0, on a ring of one slot. An item gets there in one of two ways:
 *
 * - A waiting send offers it, and is done once the head has passed it. OFFERER then names its
 *   thread. To give up, the sender takes the head's lock and removes the item, so either it or a
 *   receiver gets it and never both. For a dead sender, `recover` marks the offer WITHDRAWN, and the
 *   next holder of the head removes it.
 * - A send that cannot wait puts it there for a receiver that is parked, as DEMAND shows. It counts
 *   as sent at once, and stays for the next receiver if that one gives up. OFFERER is then NOBODY.
 *
 * DEMAND is set and used up under the head's lock. It names one parked receiver's thread; when that
 * one leaves it wakes the rest, and they set it again.
 */
const OFFERER = RENDEZVOUS;
const DEMAND = RENDEZVOUS + 1;

const NOBODY = 0;
const WITHDRAWN = -1;

/** The storage of a `SharedChannel` whose capacity is 0. */
export class Rendezvous<T> extends Ring<T> {
  readonly #words = this.futexes.words;
  /** The call whose offer this object made last, until that has ended. */
  #offering: RingBatch | undefined;

  override get size(): number {
    return super.size > 0 && Atomics.load(this.#words, OFFERER) === NOBODY ? 1 : 0;
  }

  override put(item: RingItem<T>, mode: Mode): boolean {
    const end = typeof item === 'number' ? 0 : item.length;
    return this.#place(item, 0, end, mode, false) !== undefined;
  }

  override putMany(batch: RingBatch, mode: Mode): boolean {
    if (batch.count === 0) this.checkOpen();
    const isOffer = mode !== WAIT_FOR_LOCK;
    for (; batch.sent < batch.count; batch.sent++) {
      const [start, end] = [batch.start(batch.sent), batch.start(batch.sent + 1)];
      batch.offeredAt ??= this.#place(batch.scratch, start, end, mode, isOffer);
      if (batch.offeredAt === undefined) return false;
      this.#offering = batch;
      if (isOffer && !this.#isTaken(batch.offeredAt, mode)) return false;
      batch.offeredAt = this.#offering = undefined;
    }
    return true;
  }

  override toArray(): T[] {
    return this.size === 0 ? [] : super.toArray();
  }

  /** An offer is not yet in the channel, so it stays. */
  override clear(): T[] {
    return this.size === 0 ? [] : super.clear();
  }

  override reset(): void {
    this.clear();
    this.reopen();
  }

  override recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    Atomics.compareExchange(this.#words, DEMAND, tag, 0);
    const hasOffered = Atomics.compareExchange(this.#words, OFFERER, tag, WITHDRAWN) === tag;
    return super.recover(threadId) || (hasOffered && super.size > 0);
  }

  withdrawSend(batch: RingBatch): void {
    const { head } = this;
    const at = batch.offeredAt;
    if (at === undefined) return;
    head.withLock(WAIT_FOR_LOCK, () => {
      if (head.position === at) head.force((at + 1) | 0, (at + 1) | 0);
      else batch.sent++;
      batch.offeredAt = undefined;
      if (this.#offering === batch) this.#offering = undefined;
    });
  }

  confirmOffer(position: number): void {
    this.head.withLock(WAIT_FOR_LOCK, () => {
      if (this.head.position === position) Atomics.store(this.#words, OFFERER, NOBODY);
    });
  }

  withdrawReceive(): void {
    if (this.futexes.receivers.queued > 0) return;
    if (Atomics.compareExchange(this.#words, DEMAND, OWN_TAG, 0) === OWN_TAG) this.futexes.wake();
  }

  protected override countItems(max: number, mode: Mode, isTaking: boolean): number {
    const { head, tail } = this;
    if (this.lookAtTail(1, mode) > 0) {
      const offerer = Atomics.load(this.#words, OFFERER);
      const own = this.#offering;
      // An abort listener that runs before the sender's own must not find its item.
      const isAborted = own?.offeredAt === head.position && own.signal?.aborted === true;
      if (offerer === WITHDRAWN || isAborted) {
        head.force(head.peer, head.peer);
        if (isAborted) own.offeredAt = this.#offering = undefined;
        return this.countItems(max, mode, isTaking);
      }
      // A close refuses the offer, although its sender has yet to remove it.
      if (offerer === NOBODY || !tail.wasClosed) {
        if (isTaking) Atomics.store(this.#words, DEMAND, 0);
        return 1;
      }
    }
    this.checkNotDrained(mode);
    if (isTaking && mode === PARKING && Atomics.exchange(this.#words, DEMAND, OWN_TAG) === 0) {
      this.futexes.senders.wake();
    }
    return 0;
  }

  /** Fills the slot and returns its position, or undefined if it cannot now. */
  #place(
    item: RingItem<T>,
    start: number,
    end: number,
    mode: Mode,
    isOffer: boolean,
  ): number | undefined {
    const place = (): number | typeof PENDING => {
      if (!this.lookAtHead(end - start, mode)) return PENDING;
      if (!isOffer && Atomics.load(this.#words, DEMAND) === 0) return PENDING;
      const at = this.tail.position;
      this.#words[OFFERER] = isOffer ? OWN_TAG : NOBODY;
      this.slots.write(at, at, item, start, end);
      this.commitItems(1);
      return at;
    };
    const at = this.tail.withLock(mode, place, this.checkOpen);
    return at === PENDING ? undefined : at;
  }

  #isTaken(position: number, mode: Mode): boolean {
    if (mode === PARKING) this.head.want();
    if (this.head.read(position) !== position) return true;
    this.checkOpen();
    return false;
  }
}
