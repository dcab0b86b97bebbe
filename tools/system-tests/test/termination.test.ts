import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { recoverOnExit } from '@syncraft/core';
import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import { isDeep, reportCounts, startThreads, until } from '@syncraft/testkit';
import { seededRandom } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';
import { audit } from '../../../packages/maps/test/shared/audit.js';
import {
  changeMap,
  FINISHED,
  FIRST,
  MAX_MESSAGES,
  REPAIRS,
  SECOND,
  STOP,
  textOf,
} from './termination.load.js';

const WORKER = new URL('./termination.worker.ts', import.meta.url);

/** Slots 0 and 1 survive. The three tests together end 204 threads, or 200 each when deep. */
const SURVIVORS = 2;
const VICTIMS = 4;
const SLOTS = SURVIVORS + VICTIMS;
const ROUNDS = isDeep ? 50 : 17;
/** The longest that a victim works, in ms. Only the long set leaves time to compile its hot paths. */
const MAX_LIFE_MS = isDeep ? 80 : 6;
const OPTIONS = { timeout: isDeep ? 600_000 : 180_000 };

const shared = (View, length) => new View(new SharedArrayBuffer(View.BYTES_PER_ELEMENT * length));
const sum = (numbers) => numbers.reduce((total, n) => total + n, 0);

/**
 * In each round all threads run one export of the worker on a primitive, the victims are terminated
 * at random moments, the survivors stop, and `check` gets how many operations each thread finished.
 */
async function terminateUnderLoad(name, startRound) {
  const random = seededRandom(1);
  const survivors = await startThreads(SURVIVORS, WORKER, { isInlined: true });
  for (let round = 0; round < ROUNDS; round++) {
    const victims = await startThreads(VICTIMS, WORKER, { isInlined: true });
    const { primitive, args = [], finish, check } = startRound();
    const tally = shared(Int32Array, FINISHED + SLOTS);
    const calls = [...survivors, ...victims].map((thread, slot) =>
      thread.call(name, slot, tally, primitive.handle, ...args),
    );
    const deaths = victims.map(async (victim, i) => {
      const delay = random() * MAX_LIFE_MS;
      recoverOnExit(victim.worker, primitive);
      await until(() => Atomics.load(tally, FINISHED + SURVIVORS + i) > 0);
      await sleep(delay);
      await victim.terminate();
    });
    const ended = Promise.all(deaths).then(async () => {
      Atomics.store(tally, STOP, 1);
      await finish?.(calls);
      await Promise.all(calls.slice(0, SURVIVORS));
    });
    // A failed assertion in any thread rejects its call.
    await Promise.race([ended, Promise.all(calls).then(() => ended)]);
    check([...tally.subarray(FINISHED)]);
  }
  reportCounts(import.meta.filename, { terminations: ROUNDS * VICTIMS });
}

test('SharedMutex excludes, and tells the next holder of each death', OPTIONS, async () => {
  const mutex = new SharedMutex(shared(Int32Array, 4));
  await terminateUnderLoad('lock', () => ({
    primitive: mutex,
    check(finished) {
      mutex.withLockSync(({ value: words, ownerDied }) => {
        if (!ownerDied) expect(words[SECOND]).toBe(words[FIRST]);
        expect(words[FIRST]).toBeGreaterThanOrEqual(sum(finished));
        expect(words[FIRST]).toBeLessThanOrEqual(sum(finished) + VICTIMS);
        expect(words[REPAIRS]).toBeLessThanOrEqual(VICTIMS);
        reportCounts(import.meta.filename, {
          holdersTerminated: words[REPAIRS] + Number(ownerDied),
        });
        words.fill(0);
      });
    },
  }));
});

test('SharedChannel loses no acknowledged message and delivers none twice', OPTIONS, async () => {
  const capacity = 8;
  const channel = new SharedChannel({ capacity, value: 'string' });
  const deliveries = shared(Uint8Array, SLOTS * MAX_MESSAGES);
  await terminateUnderLoad('pass', () => ({
    primitive: channel,
    args: [deliveries.fill(0)],
    async finish([sending]) {
      await sending;
      await channel.send('');
    },
    check(finished) {
      let missing = 0;
      for (let sender = 0; sender < SLOTS; sender += 2) {
        const counts = deliveries.subarray(sender * MAX_MESSAGES, (sender + 1) * MAX_MESSAGES);
        expect(counts.findIndex((count) => count > 1)).toBe(-1);
        // The send that a death interrupted may have gone through.
        expect(counts.lastIndexOf(1)).toBeLessThanOrEqual(finished[sender]);
        missing += finished[sender] - sum(counts.subarray(0, finished[sender]));
      }
      // A receiver may die between taking a message and counting it.
      expect(missing).toBeLessThanOrEqual(VICTIMS / 2);
      expect(channel.size).toBe(0);
      const refill = Array.from({ length: capacity }, (_, i) => textOf(0, i));
      expect(refill.filter((text) => channel.trySend(text))).toEqual(refill);
      expect(refill.map(() => channel.tryReceive())).toEqual(refill);
    },
  }));
});

test('a growing SharedMap keeps each write wholly or not at all', OPTIONS, async () => {
  await terminateUnderLoad('write', () => {
    const map = new SharedMap({ key: 'string', value: 'string', shards: 2 });
    const initialBytes = map.byteLength;
    return {
      primitive: map,
      check(finished) {
        audit(map);
        const entries = [...map];
        expect(map.size).toBe(entries.length);
        expect(new Map(entries).size).toBe(entries.length);
        expect(map.byteLength).toBeGreaterThan(initialBytes);
        finished.forEach((count, slot) => {
          const found = new Map(entries.filter(([key]) => key.startsWith(`${slot}/`)));
          const expected = new Map();
          for (let i = 0; i < count; i++) changeMap(expected, slot, i);
          if (slot >= SURVIVORS && !isDeepStrictEqual(found, expected)) {
            changeMap(expected, slot, count);
          }
          expect(isDeepStrictEqual(found, expected), `the entries of slot ${slot}`).toBe(true);
        });
        expect(entries.filter(([key, value]) => map.swap(key, '') !== value)).toEqual([]);
      },
    };
  });
});
