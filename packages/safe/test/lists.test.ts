import { inspect } from 'node:util';
import { HandleError, ImmutableStack, SafeList } from '@syncraft/safe';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** Makes one change to the list and to an array of its elements. */
function change(list, model, [kind, i, j]) {
  if (model.length === 0) return model.push(list.push(0));
  const [element, anchor] = [model[i % model.length], model[j % model.length]];
  const take = () => model.splice(model.indexOf(element), 1)[0];
  const place = (item, offset) => model.splice(model.indexOf(anchor) + offset, 0, item);
  const move = (offset) => element !== anchor && place(take(), offset);
  return [
    () => model.push(list.push(i)),
    () => model.unshift(list.unshift(i)),
    () => place(list.insertBefore(i, anchor), 0),
    () => place(list.insertAfter(i, anchor), 1),
    () => expect(list.remove(element)).toBe(take().value),
    () => expect(list.pop()).toBe(model.pop().value),
    () => expect(list.shift()).toBe(model.shift().value),
    () => [list.moveBefore(element, anchor), move(0)],
    () => [list.moveAfter(element, anchor), move(1)],
    () => [list.moveToFront(element), model.unshift(take())],
    () => [list.moveToBack(element), model.push(take())],
  ][kind]();
}

test('a SafeList follows an array, and a walk sees each surviving element once', () => {
  const changes = fc.array(fc.tuple(fc.nat(10), fc.nat(20), fc.nat(20)), {
    minLength: 24,
    maxLength: 24,
  });
  const property = fc.property(changes, (steps) => {
    const list = new SafeList([0, 1, 2, 3, 4, 5, 6, 7]);
    const model = [...list.elements()];
    let due = [...model];
    for (const element of list.elements()) {
      expect(element).toBe(due.shift());
      for (const step of steps.splice(0, 3)) change(list, model, step);
      due = due.filter((other) => model.includes(other));
    }
    expect([due.length, list.size]).toEqual([0, model.length]);
    expect(list.first === model[0] && list.last === model.at(-1)).toBe(true);
    expect(model.every((e, i) => e.previous === model[i - 1] && e.next === model[i + 1])).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

test('a SafeList refuses a detached, foreign or forged element', () => {
  const list = new SafeList([1]);
  const cleared = list.first;
  list.clear();
  const [kept, removed] = [list.push(2), list.push(3)];
  list.remove(removed);
  for (const bad of [cleared, removed, new SafeList([2]).first]) {
    expect(list.has(bad)).toBe(false);
    expect(() => list.remove(bad)).toThrow(HandleError);
    expect(() => list.insertAfter(0, bad)).toThrow(HandleError);
    expect(() => list.moveBefore(kept, bad)).toThrow(/anchor must be an element of this list/);
    expect(() => list.moveToFront(bad)).toThrow(HandleError);
  }
  expect(() => list.remove({ value: 2 })).toThrow(TypeError);
  expect([[...list], removed.value, removed.previous]).toEqual([[2], 3, undefined]);
  expect([list.pop(), list.pop('none'), list.shift('none')]).toEqual([2, 'none', 'none']);
});

test('an ImmutableStack shares its tail and never changes', () => {
  const base = new ImmutableStack([2, 1]);
  const taller = base.push(undefined);
  expect([[...base], [...taller], taller.size, taller.peek('none')]).toEqual([
    [2, 1],
    [undefined, 2, 1],
    3,
    undefined,
  ]);
  expect(taller.pop()).toBe(base);
  const empty = base.pop().pop().pop();
  expect([empty.size, empty.peek('none')]).toEqual([0, 'none']);
  expect([...new ImmutableStack(new Array(100_000).keys())].at(-1)).toBe(99_999);
});

test.each([[SafeList], [ImmutableStack]])('%o prints, and is stored as a plain array', (Type) => {
  const items = Type.fromJSON([1, 2]);
  expect([JSON.stringify(items), inspect(items)]).toEqual(['[1,2]', `${Type.name}(2) [ 1, 2 ]`]);
  expect(() => Type.fromJSON({})).toThrow(/json must be an array/);
});
