import assert from 'node:assert/strict';
import { SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';

/** Keys that each thread keeps in the map. Every key is new, so only reuse of space keeps it small. */
const LIVE_KEYS = 1000;
/** One lap in this many uses the async forms, with a signal and a timer that must leave nothing. */
const ASYNC_EVERY = 16;

const options = { signal: new AbortController().signal, timeout: 600_000 };
let mutex: SharedMutex<Int32Array>;
let channel: SharedChannel<number>;
let map: SharedMap<string, number>;
let prefix: string;
let lap = 0;

export function attach(handles, index) {
  mutex = SharedMutex.from(handles.mutex);
  channel = SharedChannel.from(handles.channel);
  map = SharedMap.from(handles.map);
  prefix = `${index}/`;
}

/** A lap is eight operations: lock, release, send, receive, set, get, take and add. */
export async function run(laps) {
  let balance = 0;
  for (const end = lap + laps; lap < end; lap++) {
    const isAsync = lap % ASYNC_EVERY === 0;
    const guard = isAsync ? await mutex.lock(options) : mutex.lockSync();
    guard.value[0]++;
    guard.release();

    if (isAsync) await channel.send(lap, options);
    else channel.sendSync(lap);
    balance += lap - (isAsync ? await channel.receive(options) : channel.receiveSync());

    const key = prefix + lap;
    map.set(key, lap);
    assert.equal(map.get(key), lap);
    const oldest = lap - LIVE_KEYS;
    assert.equal(map.take(prefix + oldest), oldest < 0 ? undefined : oldest);
    map.add('laps', 1);
  }
  gc();
  return { balance, heapBytes: process.memoryUsage().heapUsed };
}
