import { HandleError, markRootThread, shared } from '@syncraft/core';
import { createRegion } from '@syncraft/core/internal';
import { runProgram } from '@syncraft/testkit';
import { expect, test } from 'vitest';

const run = (name) => runProgram(new URL('./shared.program.ts', import.meta.url), name);

class Thing {
  constructor(kind = 'Thing', settings = {}) {
    this.handle = { ...createRegion({ kind, version: 1 }, 16), ...settings };
  }

  static from() {}
}

markRootThread();

test.each([
  ['a worker', 'child'],
  ['a worker that stops with its parent', 'grandchild'],
  ['a worker that stops with a parent that never loaded the library', 'bareParentDies'],
  ['a worker that is ended by such a parent', 'bareParentLives'],
  ['a worker of a worker that is the root', 'workerAsRoot'],
])('a declared lock is shared with, and recovered from, %s', async (_, name) => {
  expect(await run(name)).toBe('ownerDied: true');
});

test('recoverOnExit recovers the workers that stopped with a worker, and no others', async () => {
  expect(await run('descendantsByHandle')).toBe('ownerDied: true');
  expect(await run('cousin')).toBe('still held: true');
});

test('a worker makes no private copy, and is told the cure', async () => {
  expect(await run('undeclared')).toMatch(/^HandleError.*"lock".*main thread.*markRootThread/);
});

test('a worker that means something else by a name is refused', async () => {
  expect(await run('different')).toMatch(/^HandleError.*already.*64.*cannot also be.*128/);
});

test('a name stands for one object, and for one thing', () => {
  const settings = { value: { id: 'int32' } };
  const first = shared('one', () => new Thing('Thing', settings));
  expect(shared('one', () => new Thing('Thing', settings))).toBe(first);
  expect(() => shared('one', () => new Thing('Other', settings))).toThrow(HandleError);
  expect(() => shared('one', () => new Thing('Thing', { value: { id: 'string' } }))).toThrow(
    /"one".*int32.*string/,
  );
});

test('a name is refused for another nested codec, or another view to guard', () => {
  const declare = (name, value) => shared(name, () => new Thing('Thing', { value }));
  const nested = declare('nested', { at: { x: 'int32' } });
  expect(declare('nested', { at: { x: 'int32' } })).toBe(nested);
  expect(() => declare('nested', { at: { x: 'string' } })).toThrow(/int32.*string/);
  const guarded = declare('view', new Int32Array(2));
  expect(declare('view', Int32Array.of(1, 2))).toBe(guarded);
  expect(() => declare('view', new Float32Array(2))).toThrow(/Int32Array.*Float32Array/);
  expect(() => declare('view', new Int32Array(3))).toThrow(/8 bytes.*12 bytes/);
  expect(() => declare('view', undefined)).toThrow(HandleError);
});

test('bad arguments are refused, and leave the name free', () => {
  expect(() => shared('', () => new Thing())).toThrow(/name must be.*got ""/);
  expect(() => shared('bad', new Thing())).toThrow(/create must be a function/);
  expect(() => shared('bad', () => new Map())).toThrow(/Shared\* object, got an instance of Map/);
  expect(() => shared('bad', async () => new Thing())).toThrow(/an instance of Promise/);
  expect(shared('bad', () => new Thing())).toBeInstanceOf(Thing);
});
