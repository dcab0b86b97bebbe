// What the threads of the termination test do, and what their results are checked against.

/** Words of a round's tally: a flag, then for each thread how many operations it has finished. */
export const STOP = 0;
export const FINISHED = 1;

/** Words that the mutex guards. `FIRST` and `SECOND` differ only inside the lock. */
export const [INSIDE, FIRST, SECOND, REPAIRS] = [0, 1, 2, 3];

/** The most messages that one thread sends in a round. */
export const MAX_MESSAGES = 1 << 17;

/** Text whose length varies and whose every part depends on both numbers, so that a tear shows. */
export const textOf = (slot, count) => `${slot}:${count};`.repeat(1 + ((count * 7) % 11));

export const parseText = (text) => text.slice(0, text.indexOf(';')).split(':').map(Number);

/** Enough keys for each thread that a new map grows all through a round. */
export const KEYS = 4000;

/** A thread's operation number `count`. It works on a `Map` as well, which gives the expected state. */
export function changeMap(map, slot, count) {
  if (count % 5 === 4) map.delete(`${slot}/${(count - 3) % KEYS}`);
  else map.set(`${slot}/${count % KEYS}`, textOf(slot, count));
}
