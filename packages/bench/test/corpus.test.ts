import { expect, test } from 'vitest';
import { bytesOfSize, checksum, checksumOf, corpus } from '../dist/corpus.js';

test.each([
  ['lines', 40, 400, /[a-z]/],
  ['japanese', 40, 400, /\p{Script=Hiragana}/u],
  ['russian', 40, 400, /\p{Script=Cyrillic}/u],
  ['texts', 1000, 60_000, /\p{Emoji_Presentation}/u],
])('there are many different %s, of %i to %i characters', (name, least, most, script) => {
  const items = corpus(name);
  expect(new Set(items).size).toBeGreaterThan(150);
  expect(items.filter(({ length }) => length < least || length > most)).toEqual([]);
  expect(items.filter((item) => script.test(item)).length).toBeGreaterThan(10);
});

test('documents differ in shape, and rows do not', () => {
  const shapes = (objects) => new Set(objects.map((object) => Object.keys(object).join())).size;
  expect(shapes(corpus('documents'))).toBeGreaterThan(150);
  expect(shapes(corpus('rows').flat())).toBe(1);
  expect(corpus('rows')[0]).toHaveLength(500);
});

test.each([16, 2 ** 20])('each piece of %i bytes has a buffer of that size', (size) => {
  const pieces = bytesOfSize(size, 3);
  expect(pieces.map(({ buffer }) => buffer.byteLength)).toEqual([size, size, size]);
});

test('the checksum of a round is that of its items, one by one', () => {
  const items = corpus('texts');
  let total = 0;
  for (let i = 0; i < 1_000_003; i++) total = (total + checksum(items[i % items.length])) | 0;
  expect(checksumOf(items, 1_000_003)).toBe(total);
});
