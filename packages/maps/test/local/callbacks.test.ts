import { runInNewContext } from 'node:vm';
import {
  arrayHasher,
  ConcurrentMap,
  HashMap,
  HashSet,
  ImmutableMap,
  OrderedSet,
} from '@syncraft/maps';
import { expect, test, vi } from 'vitest';

test('the key -0 is 0 in every map and callback, unless a hasher tells them apart', async () => {
  const same = (...args) => args.at(-1);
  const fresh = () => new ConcurrentMap(null, { defaultValue: same });
  const seen = [
    await fresh().getOrInsertComputed(-0, (key) => key),
    await fresh().update(-0, same),
    await fresh().update(-0, (start) => start),
    fresh().getOrInsertDefault(-0),
    fresh().add(-0, -0),
    fresh()
      .set(0, 1)
      .merge([[-0, 1]], same)
      .get(0),
    new HashMap().getOrInsertComputed(-0, same),
    ...new ImmutableMap().update(-0, same).toJSON()[0],
    ...new HashSet([-0]),
  ];
  expect(seen).toEqual(seen.map(() => 0));
  expect([...new HashSet([-0, 0], { hasher: { hash: () => 1, equals: Object.is } })]).toEqual([
    -0, 0,
  ]);
});

test('HashMap inserts only where no equal key is', () => {
  const map = new HashMap([[[1], undefined]], { hasher: arrayHasher() });
  const compute = vi.fn(([n]) => map.set([n], 'inner') && n);
  expect([map.getOrInsert([1], 1), map.getOrInsertComputed([1], compute)]).toEqual([
    undefined,
    undefined,
  ]);
  expect([map.getOrInsert([2], 2), map.getOrInsertComputed([3], compute)]).toEqual([2, 3]);
  expect(() => map.getOrInsertComputed([4], () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(() => map.getOrInsertComputed([1], 5)).toThrow(/^compute must be a function/);
  expect([[...map.values()], compute.mock.calls.length]).toEqual([[undefined, 2, 3], 1]);
});

test('a write from inside defaultValue or equals is not lost', () => {
  const map = new ConcurrentMap(null, {
    defaultValue: (key) => map.set(key, 10) && 0,
    equals: (a, b) => map.add('k', 1) && a === b,
  });
  expect(map.add('k', 1)).toBe(11);
  expect([map.compareAndSwap('k', 11, 0), map.get('k')]).toEqual([false, 12]);
});

test('sort keeps what its comparator adds or deletes, and orders dates of another realm', () => {
  const set = new OrderedSet([3, 1, 2]);
  set.sort((a, b) => set.add(0).delete(2) * 0 + a - b);
  expect([...set]).toEqual([1, 3, 0]);
  const dates = new OrderedSet([runInNewContext('new Date(2)'), new Date(1)]);
  expect([...dates.sort()].map(Number)).toEqual([1, 2]);
});

test('a callback that overflows the stack leaves no key locked', async () => {
  const map = new ConcurrentMap();
  const dive = () => dive() + 1;
  await expect(map.update('k', dive)).rejects.toThrow(RangeError);
  await expect(map.getOrInsertComputed('k', dive)).rejects.toThrow(RangeError);
  expect(await map.exclusive((all) => all.getOrInsertComputed('k', () => 1))).toBe(1);
});

test.each([[ConcurrentMap], [HashMap], [HashSet], [ImmutableMap]])(
  '%o warns of a near miss',
  (Type) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    new Type(null, { hashr: 1 });
    expect(warn.mock.calls.map(([text]) => text)).toEqual([
      `${Type.name} ignores the unknown option "hashr". Did you mean "hasher"?`,
    ]);
    warn.mockRestore();
  },
);
