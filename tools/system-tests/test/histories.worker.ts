import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import { attempt, History, seededRandom } from '@syncraft/testkit/history';

/** Short enough that calls give up all the time, long enough that they park first. */
const BRIEF = { timeout: 0.2 };

const acquisitions = [
  (mutex) => mutex.lockSync(),
  (mutex) => mutex.lock(),
  (mutex) => mutex.tryLock(),
  (mutex) => attempt(() => mutex.lockSync(BRIEF)),
  (mutex) => attempt(() => mutex.lock(BRIEF)),
];

/** Each takes the recorded object, a number that no other call has, and a random one below 3. */
const SUBJECTS = {
  SharedMutex: {
    from: SharedMutex.from,
    calls: [
      ...acquisitions.map((acquire) => async (mutex) => (await acquire(mutex))?.release()),
      (mutex) => mutex.isLocked,
    ],
  },
  SharedChannel: {
    from: SharedChannel.from,
    calls: [
      (channel, unique) => channel.trySend(unique),
      (channel, unique) => attempt(() => channel.sendSync(unique, BRIEF)),
      (channel, unique) => attempt(() => channel.send(unique, BRIEF)),
      (channel) => channel.tryReceive(),
      (channel) => attempt(() => channel.receiveSync(BRIEF)),
      (channel) => attempt(() => channel.receive(BRIEF)),
    ],
  },
  SharedMap: {
    from: SharedMap.from,
    calls: [
      (map, _, key) => map.get(`${key}`),
      (map, _, key) => map.has(`${key}`),
      (map, unique, key) => map.set(`${key}`, unique),
      (map, _, key) => map.delete(`${key}`),
      (map, unique, key) => map.swap(`${key}`, unique),
      (map, _, key) => map.take(`${key}`),
      (map, unique, key) => map.getOrInsert(`${key}`, unique),
      (map, unique, key) => map.compareAndSwap(`${key}`, map.get(`${key}`) ?? 0, unique),
      (map, _, key) => map.compareAndDelete(`${key}`, map.get(`${key}`) ?? 0),
      (map, _, key) => map.update(`${key}`, (value = 0) => value ^ 1),
      (map, _, key) => map.add(`${key}`, 1),
      // New keys make the map grow under the three that are fought over.
      (map, unique) => map.set(`new ${unique}`, unique),
    ],
  },
};

export async function run({ handle, clock, gate, threads, calls: count, seed }, index) {
  const { from, calls } = SUBJECTS[handle.kind];
  const history = new History(index, clock);
  const subject = history.record(from(handle));
  const random = seededRandom(seed * threads + index);
  const pick = (bound) => Math.floor(random() * bound);
  Atomics.add(gate, 0, 1);
  Atomics.notify(gate, 0);
  for (let seen = 0; seen < threads; seen = Atomics.load(gate, 0)) Atomics.wait(gate, 0, seen);
  for (let i = 0; i < count; i++)
    await calls[pick(calls.length)](subject, i * threads + index, pick(3));
  return history.text;
}
