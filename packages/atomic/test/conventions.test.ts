import * as atomic from '@syncraft/atomic';
import { ATTACH } from '@syncraft/core/internal';
import { runProgram } from '@syncraft/testkit';
import { expect, test, vi } from 'vitest';

const TYPES = { ...atomic };
const { SharedAtomicValue, SharedInt32, SharedOnce, SharedValueWatcher, ValueWatcher } = TYPES;

test('a write that overflows the stack is whole or undone, and leaves nothing held', async () => {
  expect(await runProgram(new URL('./overflow.program.ts', import.meta.url))).toBe('');
});

test('a timeout names the method that was called', async () => {
  const options = { timeout: 0 };
  for (const watcher of [new ValueWatcher(0), new SharedValueWatcher({ initial: 0 })]) {
    const name = watcher[Symbol.toStringTag];
    await expect(watcher.waitForOneOf([1], options)).rejects.toThrow(`${name}.waitForOneOf timed`);
    await expect(watcher.changes(options).next()).rejects.toThrow(`${name}.changes timed`);
  }
  expect(() => new SharedInt32().waitForSync(Boolean, options)).toThrow(
    'SharedInt32.waitForSync timed',
  );
});

test('`shared` can attach with the custom codec', () => {
  const value = { encode: (n) => Uint8Array.of(n), decode: ([n]) => n };
  const again = (Type, options, prepare = (_) => {}) => {
    const first = new Type({ value, ...options });
    prepare(first);
    return Type.from(first.handle, { value })[ATTACH](first.handle);
  };
  expect([
    again(SharedAtomicValue, { initial: 1 }).load(),
    again(SharedValueWatcher, { initial: 2 }).get(),
    again(SharedOnce, {}, (first) => first.runSync(() => 3)).runSync(() => 0),
  ]).toEqual([1, 2, 3]);
});

test.each(['Once', 'SharedOnce', 'SharedCounter', 'SharedAtomicValue'])(
  '%s warns of an unknown option',
  (name) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    new TYPES[name]({ colour: 1 });
    expect(warn.mock.lastCall[0]).toContain(`${name} ignores the unknown option "colour"`);
    warn.mockRestore();
  },
);

test.each(Object.keys(TYPES).filter((name) => /^(Shared|Atomic|Value|Once)/.test(name)))(
  '%s has a tag, which keeps reactive frameworks from wrapping it',
  (name) => {
    const argument = name.endsWith('Array')
      ? 1
      : name.endsWith('Watcher')
        ? { initial: 0 }
        : undefined;
    expect(Object.prototype.toString.call(new TYPES[name](argument))).toBe(`[object ${name}]`);
  },
);
