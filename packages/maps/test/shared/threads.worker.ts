import assert from 'node:assert/strict';
import { SharedMap, SharedSet } from '@syncraft/maps';
import { History, seededRandom } from '@syncraft/testkit/history';

/** Text that can be checked on its own: it is torn unless it is all one letter, which fixes its length. */
function textFor(n) {
  const letter = n % 26;
  return String.fromCharCode(97 + letter).repeat(1 + ((letter ** 3) >> 3));
}

export function assertWhole(text) {
  assert.equal(text, textFor(text.charCodeAt(0) - 97));
}

/** Grows the map with its own keys, and counts on shared ones. */
export function count(handle, index, rounds) {
  const map = SharedMap.from(handle);
  for (let i = 0; i < rounds; i++) {
    map.set(`${index}/${i}`, i);
    map.add('added', 1);
    map.update('updated', (n = 0) => n + 1);
    for (let n = map.getOrInsert('swapped', 0); !map.compareAndSwap('swapped', n, n + 1); ) {
      n = map.get('swapped');
    }
    assert.equal(map.get(`${index}/${i >> 1}`), i >> 1);
  }
}

export function claim(mapHandle, setHandle, keys) {
  const [map, set] = [SharedMap.from(mapHandle), SharedSet.from(setHandle)];
  let [computed, inserted] = [0, 0];
  for (let key = 0; key < keys; key++) {
    map.getOrInsertComputed(key, () => ++computed);
    if (set.insert(key)) inserted++;
  }
  return [computed, inserted];
}

/** Replaces, deletes and reads values of many lengths. Keys that start with "kept" are never deleted. */
export function churn(handle, seed, rounds, progress) {
  const map = SharedMap.from(handle);
  for (let i = 0, n = seed; i < rounds; i++) {
    n = (Math.imul(n, 1103515245) + 12345) >>> 0;
    const key = `k${(n >>> 8) % 300}`;
    if (n >>> 30 === 0) map.delete(key);
    else map.set(n >>> 30 === 1 ? `kept${i % 4}` : key, textFor(n >>> 16));
    if (progress) {
      map.set(`count${seed}`, String(i + 1));
      Atomics.store(progress, 0, i + 1);
    } else {
      assertWhole(map.get(`kept${n % 4}`));
      assertWhole(map.get(`k${i % 300}`) ?? 'a');
    }
  }
}

/** Reads without pause, on the paths that take no `Atomics` step, until told to stop. */
export function readPairs(handle, stop) {
  const map = SharedMap.from(handle);
  const latest = [0, 0, 0];
  while (Atomics.load(stop, 0) === 0) {
    for (let key = 0; key < 3; key++) {
      const { n, twin, owner } = map.get(key);
      assert(n === -twin - 1 && owner === key && n >= latest[key]);
      latest[key] = n;
    }
  }
}

/** Polls one number, with no other synchronisation, until it is negative. Its halves are always equal. */
export function pollNumber(handle) {
  const map = SharedMap.from(handle);
  const float = new Float64Array(1);
  const halves = new Int32Array(float.buffer);
  for (float[0] = map.get(1); float[0] >= 0; float[0] = map.get(1)) {
    if (halves[0] !== halves[1]) throw new Error(`Torn: ${halves}`);
  }
}

export function walk(handle, times) {
  const map = SharedMap.from(handle);
  for (let i = 0; i < times; i++) {
    const entries = [...map];
    assert.equal(new Map(entries).size, entries.length);
    assert.equal(entries.filter(([key]) => key.startsWith('kept')).length, 4);
    for (const [, text] of entries) assertWhole(text);
  }
}

export function transfer(handle, seed, rounds) {
  const map = SharedMap.from(handle);
  for (let i = 0; i < rounds; i++) {
    map.exclusive(() => [map.add((seed + i) % 10, -1), map.add((seed * i) % 10, 1)]);
    assert.equal(
      [...map.snapshot().values()].reduce((a, b) => a + b),
      0,
    );
  }
}

export function record(handle, index, clock, rounds) {
  const history = new History(index, clock);
  const map = history.record(SharedMap.from(handle));
  const random = seededRandom(index + 1);
  const methods = ['get', 'get', 'has', 'set', 'add', 'swap', 'take', 'delete', 'getOrInsert'];
  for (let i = 0; i < rounds; i++) {
    const method = methods[Math.floor(random() * methods.length)];
    map[method](`k${Math.floor(random() * 6)}`, index * rounds + i + 0.1);
  }
  return history.text;
}

/** Stays inside a write until `gate[1]` is set. */
export function hold(handle, gate) {
  SharedMap.from(handle).update('held', () => {
    Atomics.store(gate, 0, 1);
    Atomics.wait(gate, 1, 0);
    return 'new';
  });
}

/** Makes this thread like a browser's main thread. Call it before any map is used. */
export function forbidBlocking() {
  Atomics.wait = () => {
    throw new TypeError('Atomics.wait cannot be called in this context');
  };
}

export function write(handle, writeTimeout) {
  return SharedMap.from(handle, { writeTimeout }).swap('held', 'mine');
}
