// Values for each path of the codecs: short and long, in every width of character, at odd offsets.
const LENGTHS = [0, 1, 7, 40, 333, 5000, 70_001];
const ALPHABETS = [
  'plain text ',
  'größe ÿ\u0080',
  'привет ',
  '日本語',
  'a😀',
  '\ud800x\udc00',
  '\ufeffBOM',
];

const texts = () => ALPHABETS.flatMap((unit) => LENGTHS.map((length) => ''.padEnd(length, unit)));

const bytes = () =>
  LENGTHS.flatMap((length) =>
    [0, 1].map((skip) =>
      Uint8Array.from({ length: length + skip }, (_, i) => i * 31).subarray(skip),
    ),
  );

const documents = () => [
  ...ALPHABETS.map((unit) => ({ [unit]: unit.repeat(99), list: [unit, -0, 1.5, 2n ** 70n, null] })),
  Array.from({ length: 200 }, (_, id) => ({ id, name: `row ${id}`, tags: [ALPHABETS[id % 7]] })),
  new Map([[new Date(1), new Set([Uint8Array.of(1, 2, 3), 'x'.repeat(5000)])]]),
];

/** The samples of each codec. */
export const SAMPLES = { string: texts, bytes, any: documents };
export const CODECS = Object.keys(SAMPLES);

/** Text that is the same for two values only if they are equal, and of the same types. */
export function spell(value) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
  const tag = Object.prototype.toString.call(value);
  if (value instanceof Date) return tag + value.getTime();
  if (value instanceof Uint8Array) return tag + value.join();
  return `${tag}(${Array.from(Symbol.iterator in value ? value : Object.entries(value), spell)})`;
}

export function checkSample(where, actual, expected) {
  const [got, wanted] = [actual, expected].map(spell);
  if (got !== wanted) {
    throw new Error(`${where} changed ${wanted.slice(0, 80)} to ${got.slice(0, 80)}`);
  }
}
