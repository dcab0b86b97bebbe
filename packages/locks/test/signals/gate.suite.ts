import { Gate, SharedGate, TimeoutError } from '@syncraft/locks';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { named } from '../fixtures.js';

describe.each(named(Gate, SharedGate))('%s', (_, Type) => {
  const blocked = () => {
    const gate = new Type({ isOpen: false });
    return { wait: (options) => gate.wait(options), allow: () => gate.open() };
  };
  waitContract('wait', blocked, 'all');

  test('starts open, and open and block say whether they moved it', async () => {
    const gate = new Type();
    await gate.wait();
    expect([gate.open(), gate.block(), gate.block(), gate.isOpen]).toEqual([
      false,
      true,
      false,
      false,
    ]);
    expect([gate.open(), gate.open(), gate.isOpen]).toEqual([true, false, true]);
    expect(() => new Type({ isOpen: 0 })).toThrow(/isOpen must be true or false/);
  });

  test('the briefest opening frees those who waited, and nobody who came later', async () => {
    const gate = new Type();
    gate.block();
    const early = gate.wait();
    gate.open();
    gate.block();
    const late = gate.wait();
    await early;
    expect(await isPending(late)).toBe(true);
    gate.open();
    await late;
  });
});

test('SharedGate.waitSync passes an open gate and times out at a blocked one', () => {
  const gate = new SharedGate();
  gate.waitSync({ timeout: 0 });
  SharedGate.from(gate.handle).block();
  expect(() => gate.waitSync({ timeout: 1 })).toThrow(TimeoutError);
});
