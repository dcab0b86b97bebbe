import assert from 'node:assert/strict';
import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import {
  changeMap,
  FINISHED,
  FIRST,
  INSIDE,
  KEYS,
  MAX_MESSAGES,
  parseText,
  REPAIRS,
  SECOND,
  STOP,
  textOf,
} from './termination.load.js';

const isRunning = (tally) => Atomics.load(tally, STOP) === 0;

/** Runs of blocking calls take turns with runs of async ones. */
const isBlocking = (count) => (count & 64) === 0;

export async function lock(slot, tally, handle) {
  const mutex = SharedMutex.from(handle);
  for (let count = 0; isRunning(tally); count++) {
    const guard = isBlocking(count) ? mutex.lockSync() : await mutex.lock();
    const words = guard.value;
    if (guard.ownerDied) {
      words[REPAIRS]++;
      words[SECOND] = words[FIRST];
    } else {
      assert.equal(
        Atomics.load(words, INSIDE),
        0,
        'two holders, or a death that nobody was told of',
      );
    }
    assert.equal(words[FIRST], words[SECOND]);
    Atomics.store(words, INSIDE, 1);
    words[FIRST]++;
    // A thread stops only at a call or a loop, so this one lets it stop between the two writes.
    for (let i = 0; i < 50; i++) Atomics.load(words, INSIDE);
    words[SECOND]++;
    Atomics.store(words, INSIDE, 0);
    guard.release();
    Atomics.add(tally, FINISHED + slot, 1);
  }
}

/** Even slots send. Odd ones receive, until an empty message. */
export async function pass(slot, tally, handle, deliveries) {
  const channel = SharedChannel.from(handle);
  const latest = [];
  for (let count = 0; slot % 2 === 1 || (isRunning(tally) && count < MAX_MESSAGES); count++) {
    if (slot % 2 === 1) {
      const text = isBlocking(count) ? channel.receiveSync() : await channel.receive();
      if (text === '') return;
      const [sender, number] = parseText(text);
      Atomics.add(deliveries, sender * MAX_MESSAGES + number, 1);
      assert.equal(text, textOf(sender, number));
      assert.ok(number > (latest[sender] ?? -1), 'out of order');
      latest[sender] = number;
    } else if (isBlocking(count)) channel.sendSync(textOf(slot, count));
    else await channel.send(textOf(slot, count));
    Atomics.add(tally, FINISHED + slot, 1);
  }
}

export function write(slot, tally, handle) {
  const map = SharedMap.from(handle);
  for (let count = 0; isRunning(tally); count++) {
    changeMap(map, slot, count);
    Atomics.add(tally, FINISHED + slot, 1);
    const other = (slot + count) % (tally.length - FINISHED);
    const text = map.get(`${other}/${Atomics.load(tally, FINISHED + other) % KEYS}`);
    if (text !== undefined) assert.equal(text, textOf(other, parseText(text)[1]));
  }
}
