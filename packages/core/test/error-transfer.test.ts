import { runInNewContext, runInThisContext } from 'node:vm';
import * as core from '@syncraft/core';
import {
  isError,
  MAX_SUMMARY_UNITS,
  packError,
  reviveError,
  summarizeError,
  unpackError,
} from '@syncraft/core/internal';
import { expect, test } from 'vitest';

const carry = (thrown) => reviveError(summarizeError(thrown));
const routes = [carry, (thrown) => unpackError(structuredClone(packError(thrown)))];
const fields = ({ name, message, stack, code }) => ({ name, message, stack, code });

const ownTypes = Object.values(core).filter(
  (Type) => Object.getPrototypeOf(Type) === core.SyncraftError,
);

test.each([
  ...ownTypes.map((Type) => [new Type('oops'), Type]),
  [Object.assign(new RangeError('oops'), { code: 7 }), RangeError],
  [new AggregateError([1], 'oops'), AggregateError],
  [new DOMException('oops', 'TimeoutError'), DOMException],
  [Object.assign(new (class extends TypeError {})('oops'), { name: 'Mine' }), TypeError],
  [new (class extends core.ClosedError {})('oops'), core.ClosedError],
  [Object.assign(new Error('oops'), { name: 'TypeError' }), Error],
  [runInNewContext('new SyntaxError("oops")'), SyntaxError],
])('%s comes back as its nearest common class', (error, Type) => {
  for (const route of routes) {
    const copy = route(error);
    expect([copy.constructor, fields(copy)]).toEqual([Type, fields(error)]);
    expect(Object.keys(copy)).toEqual(Object.keys(error));
  }
});

test.each([runInThisContext, runInNewContext])(
  'causes, errors and own fields are kept (%#)',
  (run) => {
    const error = run(`{
    class Rule extends RangeError {
      get code() { return 'E_RULE'; }
      get [Symbol.toStringTag]() { return 'Rule'; }
    }
    const all = new AggregateError([new Rule('first'), 5], 'all', { cause: new TypeError('why') });
    Object.defineProperty(all, 'bad', { get() { throw 1; } });
    Object.assign(all, { line: 7, where: { tags: ['a', null] }, retry() {} });
  }`);
    expect([error, error.errors[0], { message: '' }].map(isError)).toEqual([true, true, false]);
    for (const route of routes) {
      const { cause, errors, ...rest } = route(error);
      expect([cause.constructor, fields(cause)]).toEqual([TypeError, fields(error.cause)]);
      expect([errors[0].constructor, errors[0].code, errors[1]]).toEqual([RangeError, 'E_RULE', 5]);
      expect(rest).toEqual({
        line: 7,
        where: { tags: ['a', null] },
        retry: '[a function, which cannot be cloned]',
      });
    }
  },
);

test('a summary of a vast or cyclic error is bounded, and keeps the main fields', () => {
  const loop = { list: [] };
  loop.list.push(loop, loop);
  const many = Array.from({ length: 200 }, (_, i) => new Error(`${i}`));
  const error = Object.assign(new AggregateError(many, 'all'), { loop }, many, { code: 'E' });
  error.cause = new Error('why');
  error.cause.cause = error.cause;
  expect(summarizeError(error).length).toBeLessThanOrEqual(MAX_SUMMARY_UNITS);
  const copy = carry(error);
  expect([copy.message, copy.code, copy.stack]).toEqual(['all', 'E', error.stack]);
});

test('rebuilding an error leaves the stack limit as it was', () => {
  const limit = Error.stackTraceLimit;
  carry(new Error('oops'));
  expect(Error.stackTraceLimit).toBe(limit);
});

test.each(['a', '\0', '\ud800'])('a summary of endless %j is bounded', (unit) => {
  const text = unit.repeat(1e4);
  const error = { name: text, message: text, stack: text, code: text };
  for (const thrown of [error, text]) {
    expect(summarizeError(thrown).length).toBeLessThanOrEqual(MAX_SUMMARY_UNITS);
  }
  expect(carry(error).message).toContain(unit.repeat(100));
});

test('any other value becomes text, even one that cannot be read', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect(['text', 5, new Map(), proxy].map(carry)).toEqual([
    'text',
    '5',
    'an instance of Map',
    'a value that throws when it is read',
  ]);
});
