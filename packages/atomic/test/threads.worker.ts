import assert from 'node:assert/strict';
import * as exported from '@syncraft/atomic';

const atomic = { ...exported };
const attach = (handle) => atomic[handle.kind].from(handle);

export function repeat(handle, rounds, method, ...args) {
  const target = attach(handle);
  for (let i = 0; i < rounds; i++) target[method](...args);
}

export function increment(handle, rounds, method) {
  repeat(handle, rounds, method, (n) => n + 1);
}

export function takeTurns(handle, index, count, rounds) {
  const cell = attach(handle);
  for (let i = 0; i < rounds; i++) {
    cell.waitForSync((n) => n % count === index);
    cell.add(1);
  }
}

/** Writes values whose length and every byte follow from the first, and checks those it reads. */
export function churn(handle, index, rounds) {
  const cell = attach(handle);
  for (let i = 0; i < rounds; i++) {
    const byte = (i * 7 + index) & 0xff;
    if (index % 2) cell.store(new Uint8Array(1 + byte * 16).fill(byte));
    const read = cell.load();
    assert.equal(Buffer.compare(read, new Uint8Array(1 + read[0] * 16).fill(read[0])), 0, 'torn');
  }
}

export async function follow(handle, last) {
  const watcher = attach(handle);
  const changes = watcher.changes();
  for (let seen = watcher.get(); seen !== last; ) {
    const { value } = await changes.next();
    assert.ok(value >= seen);
    seen = value;
  }
}

export function runOnce(handle, runs, id) {
  const fn = () => {
    attach(runs).add(1);
    return id;
  };
  return id % 2 ? attach(handle).run(fn) : attach(handle).runSync(fn);
}

/** Calls `method` with a callback that never ends. */
export function hang(handle, method) {
  attach(handle)[method](() => new Promise(() => {}));
}
