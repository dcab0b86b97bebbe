import { OWN_TAG, tagOf } from '@syncraft/core/internal';
import { EXACT, type Mode, PARKING } from '../shared/store.js';
import { MEETING } from './layout.js';
import type { RingBatch, RingParcel } from './packer.js';
import { Ring } from './ring.js';

/*
 * Capacity 0, on a ring of one slot. An item gets there in one of two ways:
 *
 * - A waiting send offers it, and is done once the head has passed it. To give up, the sender takes
 *   the head's lock and removes the item, so either it or a receiver gets it and never both.
 * - A send that cannot wait puts it there for a receiver that is parked, as DEMAND shows. It counts
 *   as sent at once, and stays for the next receiver if that one gives up.
 *
 * DEMAND is set and used up under the head's lock. It names one parked receiver; when that one
 * leaves it wakes the rest, and they set it again.
 */
const IS_OFFER = MEETING;
const DEMAND = MEETING + 1;

/** The store of a `SharedChannel` whose capacity is 0. */
export class Rendezvous<T> extends Ring<T> {
  override get size(): number {
    return super.size > 0 && Atomics.load(this.words, IS_OFFER) === 0 ? 1 : 0;
  }

  override put(parcel: RingParcel, mode: Mode): boolean {
    const end = typeof parcel === 'number' ? 0 : parcel.length;
    return this.#place(parcel, 0, end, mode, false) !== undefined;
  }

  override putMany(batch: RingBatch, mode: Mode): boolean {
    if (batch.count === 0) return super.putMany(batch, mode);
    for (; batch.sent < batch.count; batch.sent++) {
      const { scratch, sent } = batch;
      const isOffer = mode !== EXACT;
      batch.offeredAt ??= this.#place(
        scratch,
        batch.start(sent),
        batch.start(sent + 1),
        mode,
        isOffer,
      );
      if (batch.offeredAt === undefined) return false;
      if (isOffer && !this.#isTaken(batch.offeredAt, mode)) return false;
      batch.offeredAt = undefined;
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
    Atomics.compareExchange(this.words, DEMAND, tagOf(threadId), 0);
    return super.recover(threadId);
  }

  withdrawSend(batch: RingBatch): void {
    const { head } = this;
    const at = batch.offeredAt;
    if (at === undefined) return;
    head.lock(EXACT);
    batch.offeredAt = undefined;
    if (head.position === at) {
      head.peer = (at + 1) | 0;
      head.commit(head.peer);
    } else {
      head.unlock();
      batch.sent++;
    }
  }

  withdrawReceive(): void {
    if (this.signals.receivers.queued > 0) return;
    if (Atomics.compareExchange(this.words, DEMAND, OWN_TAG, 0) === OWN_TAG) this.signals.wake();
  }

  protected override lockItems(_max: number, mode: Mode, takes: boolean): number {
    if (!this.head.lock(mode)) return 0;
    const isFilled = this.countItems(1, mode) > 0;
    const { wasClosed } = this.tail;
    // A close refuses the offer, although its sender has yet to remove it.
    if (isFilled && !(wasClosed && this.words[IS_OFFER] === 1)) {
      if (takes) Atomics.store(this.words, DEMAND, 0);
      return 1;
    }
    if (takes && mode === PARKING && !wasClosed) {
      if (Atomics.exchange(this.words, DEMAND, OWN_TAG) === 0) this.signals.senders.wake();
    }
    return this.unlockEmpty(mode);
  }

  /** Fills the slot and returns its position, or undefined if it cannot now. */
  #place(
    parcel: RingParcel,
    start: number,
    end: number,
    mode: Mode,
    isOffer: boolean,
  ): number | undefined {
    const { tail, words } = this;
    if (!tail.tryLock() && !this.lockTail(mode)) return undefined;
    if (!this.findRoom(end - start, mode) || (!isOffer && Atomics.load(words, DEMAND) === 0)) {
      tail.unlock();
      return undefined;
    }
    const at = tail.position;
    words[IS_OFFER] = isOffer ? 1 : 0;
    this.slots.write(at, at, parcel, start, end);
    if (!tail.commit((at + 1) | 0)) throw this.refusedError();
    return at;
  }

  #isTaken(position: number, mode: Mode): boolean {
    if (mode === PARKING) this.head.want();
    if (this.head.read(position) !== position) return true;
    if (this.isClosed) throw this.refusedError();
    return false;
  }
}
