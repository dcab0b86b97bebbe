import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import {
  CapacityError,
  LockStateError,
  Once,
  once,
  SharedOnce,
  TimeoutError,
} from '@syncraft/atomic';
import { waitContract } from '@syncraft/testkit';
import { describe, expect, test, vi } from 'vitest';
import { createStorage } from './storage.js';

const raise = (error) => () => {
  throw error;
};

describe.each([Once, SharedOnce].map((Type) => [Type.name, Type]))('%s', (name, Type) => {
  test("concurrent and later callers share one run, in its starter's context", async () => {
    const storage = createStorage();
    const guard = new Type();
    const fn = vi.fn(() => turn({ by: storage.getStore() }));
    const calls = ['a', 'b'].map((id) => storage.run(id, () => guard.run(fn)));
    expect(guard.isDone).toBe(false);
    const [a, b] = await Promise.all(calls);
    expect(a).toEqual({ by: 'a' });
    expect(b).toBe(a);
    expect(await guard.run(fn)).toBe(a);
    expect([fn.mock.calls.length, inspect(guard)]).toEqual([1, `${name} { isDone: true }`]);
  });

  test('undefined is a result like any other', async () => {
    const guard = new Type();
    expect([await guard.run(() => {}), await guard.run(() => 1)]).toEqual([undefined, undefined]);
  });

  test.each([new RangeError('oops'), undefined])('keeps the failure %o', async (error) => {
    const guard = new Type();
    await expect(guard.run(raise(error))).rejects.toBe(error);
    await expect(guard.run(() => 1)).rejects.toBe(error);
    expect(guard.isDone).toBe(true);
  });

  test('with retry, concurrent callers share a failure and the next runs anew', async () => {
    const guard = new Type({ retry: true });
    const calls = [guard.run(() => turn().then(raise('oops'))), guard.run(() => 'not run')];
    expect(await Promise.allSettled(calls)).toEqual(
      Array(2).fill({ status: 'rejected', reason: 'oops' }),
    );
    expect([guard.isDone, await guard.run(() => 2), await guard.run(() => 3)]).toEqual([
      false,
      2,
      2,
    ]);
  });

  test('a run outlives the caller that started it', async () => {
    const guard = new Type();
    let finish: (value: number) => void;
    const fn = () =>
      new Promise((resolve) => {
        finish = resolve;
      });
    await expect(guard.run(fn, { timeout: 1 })).rejects.toThrow(TimeoutError);
    finish(1);
    expect(await guard.run(() => 2)).toBe(1);
  });

  test('an aborted or bad call runs nothing', async () => {
    const guard = new Type();
    await expect(guard.run(() => 1, { signal: AbortSignal.abort('late') })).rejects.toBe('late');
    await expect(guard.run()).rejects.toThrow(/^fn must be a function/);
    expect(await guard.run(() => 2)).toBe(2);
    expect(() => new Type({ retry: 1 })).toThrow(/^retry must be/);
  });

  test('a function that calls straight back in is refused', async () => {
    const guard = new Type();
    await expect(guard.run(() => guard.run(() => 1))).rejects.toThrow(LockStateError);
  });

  waitContract(
    'run',
    () => {
      const guard = new Type();
      let finish = () => {};
      const first = guard.run(
        () =>
          new Promise((resolve) => {
            finish = resolve;
          }),
      );
      return {
        wait: (options) => guard.run(() => {}, options),
        allow: () => Promise.all([finish(), first]),
      };
    },
    'all',
  );
});

test('once passes on the first call, and takes the options', async () => {
  let calls = 0;
  const object = {
    base: 10,
    add: once(
      function (n) {
        if (++calls === 1) throw new Error('oops');
        return this.base + n;
      },
      { retry: true },
    ),
  };
  await expect(object.add(1)).rejects.toThrow('oops');
  expect(await Promise.all([object.add(2), object.add(3)])).toEqual([12, 12]);
  expect(() => once(1)).toThrow(/^fn must be a function/);
});

describe('SharedOnce', () => {
  const elsewhere = (guard) =>
    SharedOnce.from(structuredClone(guard.handle))
      .run(() => 'ran again')
      .catch((error) => error);

  test('other threads get a copy of the error', async () => {
    const guard = new SharedOnce({ value: 'int32' });
    const error = Object.assign(new RangeError('oops', { cause: 1 }), { code: 'E_OOPS' });
    expect(() => guard.runSync(raise(error))).toThrow(error);
    const copy = await elsewhere(guard);
    expect(copy).toBeInstanceOf(RangeError);
    expect(copy).toMatchObject({ message: 'oops', cause: 1, code: 'E_OOPS', stack: error.stack });
  });

  test('an error that cannot cross whole, or is huge, keeps its class', async () => {
    const huge = Object.assign(
      new RangeError(),
      ...['name', 'message', 'stack', 'code'].map((key) => ({ [key]: '€'.repeat(1e4) })),
    );
    for (const error of [new TimeoutError('slow'), AbortSignal.abort().reason, huge]) {
      const guard = new SharedOnce({ value: 'boolean' });
      await expect(guard.run(raise(error))).rejects.toBe(error);
      const copy = await elsewhere(guard);
      expect([copy.constructor, copy.name.slice(0, 100), copy.message.slice(0, 1000)]).toEqual([
        error.constructor,
        error.name.slice(0, 100),
        error.message.slice(0, 1000),
      ]);
    }
  });

  test('a result that cannot be stored is a failure', async () => {
    await expect(new SharedOnce().run(() => () => {})).rejects.toThrow(/^value must be/);
    expect(() => new SharedOnce({ maxBytes: 2 }).runSync(() => 'long')).toThrow(CapacityError);
    expect(() => new SharedOnce().runSync(async () => 1)).toThrow(
      /must be synchronous, got a function that returned a promise/,
    );
  });

  test('blocking on a run in this thread throws', async () => {
    const guard = new SharedOnce();
    const running = guard.run(() => turn(1));
    expect(() => guard.runSync(() => 2)).toThrow(LockStateError);
    expect([await running, guard.runSync(() => 2)]).toEqual([1, 1]);
  });
});
