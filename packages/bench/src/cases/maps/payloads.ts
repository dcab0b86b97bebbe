// Keeps a list of items under UUIDs, in a `SharedMap` or in lmdb, and reads or replaces them.
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SharedMap } from '@syncraft/maps';
import { checksum, checksumOf, type Item } from '../../corpus.js';
import { type Implementation, randomInts, type Subject } from '../../index.js';
import { shuffledIndices } from './keys.js';

/** A map holds whole copies of the list, up to about this many entries or characters. */
const [MAX_ENTRIES, MAX_CHARACTERS] = [6000, 6_000_000];
/** How often each value is replaced before it is read, so that freed space is in use again. */
const REPLACEMENTS = 3;

type Work = { work: 'get' | 'set' };

interface ItemMap {
  get(key: string): Item | undefined;
  set(key: string, value: Item): unknown;
  /** Runs several writes in the way that is fastest for this map. */
  batch(write: () => void): void;
}

/** Repeatable keys in the form of a UUID, each a flat string of its own. */
export function uuids(count: number): string[] {
  const hex = Buffer.from(randomInts(count * 4).buffer).toString('hex');
  return Array.from({ length: count }, (_, i) => {
    const digits = hex.slice(i * 32, (i + 1) * 32);
    return Buffer.from(digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')).toString();
  });
}

function keysFor(items: Item[]): string[] {
  const fitting = Math.min(
    MAX_ENTRIES / items.length,
    MAX_CHARACTERS / JSON.stringify(items).length,
  );
  return uuids(Math.ceil(fitting) * items.length);
}

/** Leaves key `i` with item `i % items.length`, after it has held several of other sizes. */
function fill(map: ItemMap, keys: string[], items: Item[]): void {
  const order = shuffledIndices(keys.length);
  for (let shift = REPLACEMENTS; shift >= 0; shift--) {
    map.batch(() => {
      for (const i of order) map.set(keys[i], items[(i + shift) % items.length]);
    });
  }
  for (const [i, item] of items.entries()) deepStrictEqual(map.get(keys[i]), item);
}

/** `n` is a multiple of the number of items. */
function reading(map: ItemMap, keys: string[]): Subject {
  let next = 0;
  return {
    run(n) {
      let total = 0;
      let at = next;
      for (let i = 0; i < n; i++) {
        total = (total + checksum(map.get(keys[at]) as Item)) | 0;
        if (++at === keys.length) at = 0;
      }
      next = at;
      return total;
    },
  };
}

/** Each time round the keys, every key gets the item after the one that it holds. */
function replacing(map: ItemMap, keys: string[], items: Item[]): Subject {
  let written = 0;
  const itemOf = (write: number) =>
    items[(write + 1 + Math.floor(write / keys.length)) % items.length];
  return {
    run(n) {
      const [start, end] = [written, written + n];
      map.batch(() => {
        for (let i = start; i < end; i++) map.set(keys[i % keys.length], itemOf(i));
      });
      written = end;
    },
    // The last pass over the items is read back. It stands for the round's other passes.
    after(_, n) {
      const stored = [];
      for (let i = written - items.length; i < written; i++) {
        stored.push(map.get(keys[i % keys.length]) as Item);
        deepStrictEqual(stored.at(-1), itemOf(i));
      }
      return checksumOf(stored, n);
    },
  };
}

function start(map: ItemMap, items: Item[], { work }: Work): Subject {
  const keys = keysFor(items);
  fill(map, keys, items);
  return work === 'get' ? reading(map, keys) : replacing(map, keys, items);
}

export function inSharedMap<P extends Work>(itemsOf: (params: P) => Item[]): Implementation<P> {
  return {
    setup({ params, report }) {
      const items = itemsOf(params);
      const value = (typeof items[0] === 'string' ? 'string' : 'any') as 'any';
      const map = new SharedMap<string, Item>({ key: 'string', value });
      const subject = start(
        { get: (key) => map.get(key), set: (key, item) => map.set(key, item), batch: (f) => f() },
        items,
        params,
      );
      report('bytes', map.byteLength / map.size);
      return subject;
    },
  };
}

/**
 * lmdb never waits for the disk here. A round's writes share one transaction, which is its fastest
 * use, though other threads see none of them until the round is over.
 */
export function inLmdb<P extends Work>(
  itemsOf: (params: P) => Item[],
  documents: 'json' | 'msgpack' = 'json',
): Implementation<P> {
  return {
    package: 'lmdb',
    async setup({ params }) {
      // Its own declarations do not compile, so the name is kept from the type checker.
      const { open } = await import('lmdb' as string);
      const items = itemsOf(params);
      const path = mkdtempSync(join(tmpdir(), 'syncraft-lmdb-'));
      process.on('exit', () => rmSync(path, { recursive: true, force: true }));
      const encoding = typeof items[0] === 'string' ? 'string' : documents;
      const structures = encoding === 'msgpack' && {
        sharedStructuresKey: Symbol.for('structures'),
      };
      const db = open({ path, encoding, noSync: true, useWritemap: true, ...structures });
      const map: ItemMap = {
        get: (key) => db.get(key),
        set: (key, item) => db.putSync(key, item),
        batch: (write) => db.transactionSync(write),
      };
      return { ...start(map, items, params), close: () => db.close() };
    },
  };
}
