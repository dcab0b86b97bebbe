import { escapeMarkup } from '../escape.js';

export const WIDTH = 900;
const INK = '#1f2328';
export const FAINT = '#59636e';

/** Okabe and Ito's palette, which stays distinct under colour blindness, less its yellow. */
export const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#333333',
];

type Attributes = Record<string, string | number>;

/** `content` is markup. Attribute values are text. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    const shown = typeof value === 'number' ? Math.round(value * 10) / 10 : escapeMarkup(value);
    return ` ${key}="${shown}"`;
  });
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

export function text(x: number, y: number, words: string, attributes: Attributes = {}): string {
  return element('text', { x, y, fill: INK, ...attributes }, escapeMarkup(words));
}

export function gridLine(x1: number, y1: number, x2: number, y2: number): string {
  return element('line', { x1, y1, x2, y2, stroke: '#d8dee4' });
}

/** Maps `low` to `from` and `high` to `to`, logarithmically. */
export function logScale(low: number, high: number, from: number, to: number) {
  return (value: number) => from + ((to - from) * Math.log(value / low)) / Math.log(high / low);
}

/** Round numbers for a logarithmic axis, from at or below the least value to above the most. */
export function logTicks(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const multiples = most / least > 1000 ? [1] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(Math.log10(least)) - 1; power < Math.log10(most) + 2; power++) {
    ticks.push(...multiples.map((multiple) => multiple * 10 ** power));
  }
  const first = ticks.findLastIndex((tick) => tick <= least);
  return ticks.slice(first, ticks.findIndex((tick) => tick > most) + 1);
}

/** A whole picture. It brings its own background, so it also reads on a dark page. */
export function picture(title: string, height: number, parts: string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${WIDTH} ${height}`,
    width: WIDTH,
    role: 'img',
    'aria-label': title,
    'font-family': 'system-ui, sans-serif',
    'font-size': 12,
  };
  const background = element('rect', { width: WIDTH, height, fill: '#ffffff' });
  const heading = text(12, 22, title, { 'font-size': 14, 'font-weight': 600 });
  return element('svg', attributes, [background, heading, ...parts].join('\n'));
}
