import { once } from 'node:events';
import { startThread } from '@syncraft/testkit';
import {
  capabilities,
  HLEMutex,
  LockStateError,
  RTMContext,
  TimeoutError,
} from '@syncraft/tsx-native';
import { expect, test, vi } from 'vitest';
import { HAS_HLE, HAS_RTM } from '../src/backend/backend.js';
import { matchesModel, shared } from './context.contract.js';
import { WORKER } from './lock.contract.js';
import { ALWAYS_ABORT, HLE, RTM } from './scripted-addon.js';

const [STARTED, EXPLICIT, RETRY, CONFLICT, CAPACITY] = [0xffffffff, 1, 2, 4, 8];
const CONTENDED = CONFLICT | RETRY;
const BUSY = 0xff000000 + EXPLICIT;
const NO_ABORTS = { conflict: 0, capacity: 0, explicit: 0, other: 0 };

function increment(context, transactions) {
  const batch = context.batch();
  for (let i = 0; i < transactions; i++) batch.add(0, 1).end();
  return context.run(batch);
}

export function policyContract(cpu) {
  test.each([
    ['no abort', [], {}, { commits: 10 }, {}],
    [
      'conflicts within the retries',
      Array(3).fill(CONTENDED),
      {},
      { commits: 10 },
      { conflict: 3 },
    ],
    ['one conflict too many', Array(4).fill(CONTENDED), {}, { commits: 9 }, { conflict: 4 }],
    [
      'retries that start afresh',
      [CONTENDED, STARTED, CONTENDED],
      { retries: 1 },
      { commits: 10 },
      { conflict: 2 },
    ],
    ['no retries', [CONTENDED], { retries: 0 }, { commits: 9 }, { conflict: 1 }],
    ['a busy lock', [BUSY, BUSY], {}, { commits: 10 }, { explicit: 2 }],
    ['a capacity abort', [CAPACITY], { skip: 4 }, { commits: 5 }, { capacity: 1 }],
    ['a conflict with no retry hint', [CONFLICT], { skip: 0 }, { commits: 9 }, { conflict: 1 }],
    ['a foreign explicit abort', [EXPLICIT], { skip: 1 }, { commits: 8 }, { explicit: 1 }],
    ['an abort with no cause', [STARTED, 0], {}, { commits: 1 }, { other: 1 }],
  ])('%s', (_, statuses, options, { commits }, aborts) => {
    cpu.script({ statuses });
    const array = shared(Int32Array, [0]);
    const context = new RTMContext(array, options);
    expect([increment(context, 10), array[0], cpu.ended]).toEqual([10, 10, commits]);
    expect(context.stats).toEqual({
      commits,
      fallbacks: 10 - commits,
      aborts: { ...NO_ABORTS, ...aborts },
    });
  });

  test('skipping carries over to later batches, and then ends', () => {
    cpu.script({ statuses: [CAPACITY] });
    const context = new RTMContext(shared(Int32Array, [0]), { skip: 5 });
    const begun = [3, 3, 3].map((count) => increment(context, count) && cpu.begun);
    expect(begun).toEqual([1, 1, 4]);
  });

  test('the lock is read inside the transaction', () => {
    cpu.script();
    const array = shared(Int32Array, [0]);
    const context = new RTMContext(array);
    expect(() => context.atomic(() => increment(context, 1))).toThrow(LockStateError);
    expect([array[0], cpu.ended, context.stats.aborts.explicit]).toEqual([0, 0, 4]);
  });

  test('a batch that gives up on the lock half-way tells what took effect', () => {
    cpu.script({ statuses: [STARTED, CAPACITY] });
    const array = shared(Int32Array, [0]);
    const context = new RTMContext(array, { lock: new HLEMutex() });
    const batch = context.batch().add(0, 1).end().add(0, 10);
    using _ = vi.spyOn(HLEMutex.prototype, 'lockSync').mockImplementation(() => {
      throw new TimeoutError();
    });
    expect(() => context.run(batch)).toThrow(/call recover/);
    expect([array[0], batch.succeeded(0), batch.succeeded(1)]).toEqual([1, true, false]);
  });

  test("no transaction commits on top of a dead thread's half-done one", async () => {
    cpu.script();
    const lock = new HLEMutex();
    const array = shared(Int32Array, [0, 0]);
    const context = new RTMContext(array, { lock });
    const thread = await startThread(WORKER);
    await thread.call('useTypeScript');
    thread.call('dieInTransaction', { context: context.handle });
    await once(thread.worker, 'exit');
    expect(context.recover(thread.threadId)).toBe(true);
    lock.lockSync().release();
    increment(context, 2);
    expect([...array, context.stats.commits]).toEqual([2, 0, 1]);
  });

  test.each([Int32Array, BigInt64Array])('elided batches on %o match the model', (Type) => {
    cpu.script({ statuses: Array.from({ length: 900 }, (_, i) => [STARTED, CONTENDED, 0][i % 3]) });
    matchesModel((array) => new RTMContext(array, { skip: 1 }), Type);
    expect(cpu.ended).toBeGreaterThan(300);
  });

  test.each([
    [RTM | HLE, 0, { hasRTM: true, hasHLE: true }, /has RTM/],
    [RTM, ALWAYS_ABORT, { hasRTM: false, hasHLE: false }, /microcode/],
    [~RTM, 0, { hasRTM: false, hasHLE: true }, /does not report/],
    [~HLE, ~ALWAYS_ABORT, { hasRTM: true, hasHLE: false }, /has RTM/],
  ])('EBX %d and EDX %d decide whether XBEGIN runs', async (ebx, edx, expected, reason) => {
    cpu.script();
    expect(capabilities()).toMatchObject({ backend: 'rtm', hasRTM: true, hasHLE: true });
    // This context goes on believing in RTM, so the addon's own check must hold it back.
    const context = new RTMContext(shared(Int32Array, [0]));
    cpu.script({ ebx, edx });
    expect([increment(context, 1), cpu.begun]).toEqual([1, expected.hasRTM ? 1 : 0]);
    vi.resetModules();
    const fresh = await import('../src/backend/select.js');
    const found = fresh.selected();
    expect(found.features & (HAS_RTM | HAS_HLE)).toBe(
      expected.hasRTM * HAS_RTM + expected.hasHLE * HAS_HLE,
    );
    expect(found.reason).toMatch(reason);
  });

  test('XACQUIRE and XRELEASE make an ordinary lock where the CPU ignores them', () => {
    cpu.script({ ebx: HLE });
    const lock = new HLEMutex();
    const inside = () => [lock.isLocked, lock.tryLock()];
    expect(lock.withLockSync(inside)).toEqual([true, undefined]);
    expect(lock.isLocked).toBe(false);
  });
}
