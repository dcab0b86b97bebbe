import { SharedHeap } from '@syncraft/heap';

export function churn(handle, id, rounds) {
  const heap = SharedHeap.from(handle);
  const taken = [];
  for (let i = 0; i < rounds; i++) {
    heap.push(`${id}:${i}`, (i * 7919) % 101);
    if (i % 3 === 0) taken.push(heap.pop());
  }
  return taken;
}

export function increment(handle, rounds) {
  const heap = SharedHeap.from(handle);
  for (let i = 0; i < rounds; i++) heap.withLockSync(() => heap.push(heap.pop() + 1, 0));
}

/** Holds the lock, with one more item pushed, from when `gate` is 1 until it is 2. */
export function hold(handle, gate) {
  const heap = SharedHeap.from(handle);
  heap.withLockSync(() => {
    heap.push('held', 0);
    Atomics.store(gate, 0, 1);
    Atomics.wait(gate, 0, 1);
  });
}
