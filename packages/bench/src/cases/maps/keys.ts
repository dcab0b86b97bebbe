import { SharedMap } from '@syncraft/maps';
import { randomInts } from '../../index.js';

/** Values run from 0 to this, less one, so that a checksum depends on which keys were found. */
export const VALUES = 1000;

/** `count` distinct integers below 2^30, in no order. An odd multiplier permutes them. */
export function intKeys(count: number): number[] {
  return Array.from({ length: count }, (_, i) => Math.imul(i, 0x2545f491) & 0x3fff_ffff);
}

/** Distinct flat strings of up to 10 characters. V8 interns them, which is a `Map`'s best case. */
export function stringKeys(count: number): string[] {
  return JSON.parse(JSON.stringify(intKeys(count).map((n) => `key:${n.toString(36)}`)));
}

/** The indices below `count` in a repeatable random order, so that no map is read as it was filled. */
export function shuffledIndices(count: number): number[] {
  const indices = Array.from({ length: count }, (_, i) => i);
  randomInts(count).forEach((random, i) => {
    const other = random % (i + 1);
    [indices[i], indices[other]] = [indices[other], indices[i]];
  });
  return indices;
}

/** The sum of the values of `n` keys in a row. `n` is a multiple of `VALUES`. */
export function valueSum(n: number): number {
  return (n * (VALUES - 1)) / 2;
}

/** Gives the key at index `i` the value `i % VALUES`, in random order. */
export function fill<K>(keys: readonly K[], set: (key: K, value: number) => unknown): void {
  for (const i of shuffledIndices(keys.length)) set(keys[i], i % VALUES);
}

/** Runs `SharedMap` hot with other codecs, as a real program would. */
export function mixCodecs(): void {
  const uses: [SharedMap<unknown, unknown>, (i: number) => unknown, (i: number) => unknown][] = [
    [new SharedMap({ key: 'int32', value: 'float64' }), (i) => i, (i) => i / 3],
    [new SharedMap({ key: 'string', value: 'string' }), (i) => `é${i}`, (i) => 'x'.repeat(i)],
    [new SharedMap({ key: { x: 'int32' }, value: 'boolean' }), (x) => ({ x }), (i) => i > 9],
    [new SharedMap({ key: 'string', value: { n: 'uint32' } }), (i) => `k${i}`, (n) => ({ n })],
    [new SharedMap(), (i) => (i % 2 ? i : `k${i}`), (i) => ({ list: [i] })],
  ];
  for (let i = 0; i < 20_000; i++) {
    for (const [map, key, value] of uses) map.set(key(i % 200), value(i % 199)).get(key(i % 300));
  }
}

export interface Store<K> {
  get(key: K): number | undefined;
  set(key: K, value: number): unknown;
}

/** Looks up `n` keys a round, going round the list, and adds up the values. */
export function getting<K>(map: Pick<Store<K>, 'get'>, keys: readonly K[]): (n: number) => number {
  let next = 0;
  return (n) => {
    let total = 0;
    let at = next;
    for (let i = 0; i < n; i++) {
      total += map.get(keys[at]) as number;
      if (++at === keys.length) at = 0;
    }
    next = at;
    return total;
  };
}

async function loadPeer() {
  // Its own declarations do not compile, so the name is kept from the type checker.
  return (await import('sharedmap' as string)).default;
}

/** A sharedmap at half load, where it is fastest. Other threads get `handle`. */
export async function createPeer(size: number): Promise<Store<string> & { handle: object }> {
  const handle = new (await loadPeer())(2 * size, 12, 8);
  return { ...(await attachPeer(handle)), handle };
}

/** sharedmap stores numbers as text, and a structured clone of it needs its prototype back. */
export async function attachPeer(handle: object): Promise<Store<string>> {
  const map = Object.setPrototypeOf(handle, (await loadPeer()).prototype);
  return { get: (key) => Number(map.get(key)), set: (key, value) => map.set(key, value) };
}
