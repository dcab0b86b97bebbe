import { runInNewContext } from 'node:vm';
import * as core from '@syncraft/core';
import { MAX_SUMMARY_UNITS, reviveError, summarizeError } from '@syncraft/core/internal';
import { expect, test } from 'vitest';

const carry = (thrown) => reviveError(summarizeError(thrown));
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
  const copy = carry(error);
  expect([copy.constructor, fields(copy)]).toEqual([Type, fields(error)]);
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
