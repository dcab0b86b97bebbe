import { ATTACH } from '@syncraft/core/internal';
import { runProgram } from '@syncraft/testkit';
import { capabilities, HLEMutex, LockedContext, RTMContext } from '@syncraft/tsx-native';
import { expect, test } from 'vitest';
import { contextContract } from './context.contract.js';
import { instructionsContract } from './instructions.contract.js';
import { lockContract } from './lock.contract.js';
import { threadsContract } from './threads.contract.js';

process.env.SYNCRAFT_TSX_ADDON = 'off';

test('the TypeScript back end is in use', () => {
  expect(capabilities()).toMatchObject({ backend: 'typescript', hasRTM: false, hasHLE: false });
});

// With no addon the two locks run the same code, and so do the two contexts.
lockContract([HLEMutex]);
contextContract(['RTMContext']);
instructionsContract();
threadsContract();

test('a stack overflow at any depth leaves no lock held and no transaction half done', async () => {
  expect(await runProgram(new URL('./overflow.program.ts', import.meta.url))).toBe('false');
});

const createArray = () => new Int32Array(new SharedArrayBuffer(4));

test("a context that `shared` attaches takes the original's lock, and not its own", () => {
  const lock = new HLEMutex();
  const { handle } = new LockedContext(createArray(), lock);
  const attached = new LockedContext(createArray(), new HLEMutex())[ATTACH](
    structuredClone(handle),
  );
  expect(attached.atomic(() => lock.isLocked)).toBe(true);
});

test('each class has a tag, which keeps Vue from wrapping it', () => {
  const [lock, context] = [new HLEMutex(), new RTMContext(createArray())];
  expect([lock, lock.tryLock(), context, context.batch()].map(String)).toEqual(
    ['HLEMutex', 'SpinGuard', 'RTMContext', 'TransactionBatch'].map((name) => `[object ${name}]`),
  );
});
