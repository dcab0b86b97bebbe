import { checkSync, checkWait, warnUnknownOptions } from '@syncraft/core/internal';
import { expect, onTestFinished, test, vi } from 'vitest';

function warningsOf(action) {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => emit.mockRestore());
  action();
  action();
  return emit.mock.calls.map(([message]) => message);
}

const NAMES = ['key', 'value', 'maxBytes', 'capacity'];

test.each([
  ['maxbytes', 'Did you mean "maxBytes"?'],
  ['max_bytes', 'Did you mean "maxBytes"?'],
  ['capcaity', 'Did you mean "capacity"?'],
  ['keys', 'Did you mean "key"?'],
  ['ttl', 'Its options are key, value, maxBytes, capacity.'],
])('the constructor option %s warns once', (key, advice) => {
  expect(warningsOf(() => warnUnknownOptions('Map', { value: 1, [key]: 1 }, NAMES))).toEqual([
    `Map ignores the unknown option "${key}". ${advice}`,
  ]);
});

test.each([
  [checkWait, 'timeOut', 'timeout'],
  [checkWait, 'timout', 'timeout'],
  [checkSync, 'timeoutMs', 'timeout'],
  [checkWait, 'abortSignal', 'signal'],
  [checkWait, 'singal', 'signal'],
  [checkWait, 'prio', 'priority'],
  [checkWait, 'permit', 'permits'],
])('%o warns once of the near miss %s', (check, key, meant) => {
  expect(warningsOf(() => check({ [key]: 1 }))).toEqual([
    `The option "${key}" is ignored. Did you mean "${meant}"?`,
  ]);
});

test('options that serve another call too do not warn', () => {
  const options = { timeout: 5, connectTimeout: 1, method: 'GET', priority: 1, name: 'a' };
  expect(warningsOf(() => checkWait(options))).toEqual([]);
});
