import { now, YieldBudget } from '@syncraft/core/internal';
import { runProgram } from '@syncraft/testkit';
import { expect, test } from 'vitest';

test('polls and yields go on when timers were faked before the library loaded', async () => {
  const output = await runProgram(new URL('./fake-timers.program.ts', import.meta.url));
  expect(output.split('\n')).toEqual(['polled 7', 'yielded', 'TimeoutError']);
});

test('a loop of slow steps lets a timer run after each', async () => {
  const budget = new YieldBudget();
  let ticks = 0;
  const interval = setInterval(() => ticks++, 1);
  for (let step = 0; step < 10; step++) {
    for (const end = now() + 5; now() < end; );
    expect(budget.isDue()).toBe(true);
    await budget.yield();
  }
  clearInterval(interval);
  expect(ticks).toBeGreaterThanOrEqual(9);
});
