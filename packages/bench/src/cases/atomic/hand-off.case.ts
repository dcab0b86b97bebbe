import {
  SharedInt32,
  type SharedInt32Handle,
  SharedValueWatcher,
  type SharedValueWatcherHandle,
} from '@syncraft/atomic';
import { defineCase, sum, type ThreadContext } from '../../index.js';

/** A thread's timed part: `pass` waits for its turn, and returns the value that it saw. */
function passing(thread: ThreadContext, pass: (isMine: (value: number) => boolean) => number) {
  const isMine = (value: number) => value % 2 === thread.index;
  return (n: number) => {
    let turns = 0;
    for (let i = thread.share(n); i > 0; i--) if (isMine(pass(isMine))) turns++;
    return turns;
  };
}

export function withInt32(handle: SharedInt32Handle, thread: ThreadContext) {
  const cell = SharedInt32.from(handle);
  return passing(thread, (isMine) => {
    cell.waitForSync(isMine);
    return cell.add(1) - 1;
  });
}

export function withWatcher(handle: SharedValueWatcherHandle<number>, thread: ThreadContext) {
  const watcher = SharedValueWatcher.from(handle);
  return passing(thread, (isMine) => {
    const value = watcher.waitForSync(isMine);
    watcher.setSync(value + 1);
    return value;
  });
}

export function withBareAtomics(words: Int32Array, thread: ThreadContext) {
  return passing(thread, (isMine) => {
    for (let value = Atomics.load(words, 0); !isMine(value); value = Atomics.load(words, 0)) {
      Atomics.wait(words, 0, value);
    }
    const value = Atomics.add(words, 0, 1);
    Atomics.notify(words, 0);
    return value;
  });
}

/** Starts a wait that never ends by itself. */
function idling(source: { waitFor(predicate: () => boolean, options: object): Promise<unknown> }) {
  const controller = new AbortController();
  source.waitFor(() => false, controller).catch(() => {});
  return () => controller.abort();
}

export default defineCase({
  title: 'Two threads take turns, each waiting for the other to change a value',
  unit: 'turn',
  extra: true,
  step: 2,
  expected: (n) => n,
  implementations: {
    SharedInt32: {
      async setup({ spawn }) {
        const cell = new SharedInt32();
        const threads = await spawn(withInt32, 2, cell.handle);
        return { run: async (n) => sum(await threads.run(n)), idle: () => idling(cell) };
      },
    },
    SharedValueWatcher: {
      async setup({ spawn }) {
        const watcher = new SharedValueWatcher({ value: 'int32', initial: 0 });
        const threads = await spawn(withWatcher, 2, watcher.handle);
        return { run: async (n) => sum(await threads.run(n)), idle: () => idling(watcher) };
      },
    },
    'Atomics.wait and notify': {
      role: 'floor',
      async setup({ spawn }) {
        const threads = await spawn(withBareAtomics, 2, new Int32Array(new SharedArrayBuffer(4)));
        return { run: async (n) => sum(await threads.run(n)) };
      },
    },
  },
});
