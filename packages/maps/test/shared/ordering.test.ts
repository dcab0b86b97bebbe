import { SharedMap } from '@syncraft/maps';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => void vi.restoreAllMocks());

test('a loop that polls a key keeps making atomic loads, which no compiler may lift out', () => {
  const map = new SharedMap({ key: 'int32', value: 'int32' }).set(1, 1);
  const load = vi.spyOn(Atomics, 'load');
  for (let round = 0; round < 2; round++) {
    load.mockClear();
    for (let i = 0; i < 10_000 && load.mock.calls.length === 0; i++) map.get(1);
    expect(load).toHaveBeenCalled();
  }
});
