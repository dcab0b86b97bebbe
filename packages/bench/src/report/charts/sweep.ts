import {
  type CaseResult,
  isMeasured,
  type VariantResult,
  variantName,
} from '../../results/format.js';
import { median } from '../../results/statistics.js';
import { rate } from '../tables.js';
import {
  COLOURS,
  element,
  FAINT,
  gridLine,
  logScale,
  logTicks,
  picture,
  text,
  WIDTH,
} from './svg.js';

/** Fewer points than this make no curve, and the table says it all. */
const MIN_POINTS = 3;
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 300, 44, 284];

interface Sweep {
  /** The numeric parameter that varies. */
  axis: string;
  /** The parameters that do not. */
  rest: string;
  variants: VariantResult[];
}

function findSweeps(variants: VariantResult[]): Sweep[] {
  const sweeps = new Map<string, Sweep>();
  for (const variant of variants.filter(({ entries }) => entries.some(isMeasured))) {
    for (const axis of Object.keys(variant.params)) {
      const { [axis]: value, ...others } = variant.params;
      if (typeof value !== 'number') continue;
      const rest = variantName(others);
      const sweep = sweeps.get(`${axis} ${rest}`) ?? { axis, rest, variants: [] };
      sweep.variants.push(variant);
      sweeps.set(`${axis} ${rest}`, sweep);
    }
  }
  return [...sweeps.values()].filter((sweep) => sweep.variants.length >= MIN_POINTS);
}

function draw({ id, unit }: CaseResult, { axis, rest, variants }: Sweep, names: string[]): string {
  const steps = variants.toSorted((a, b) => Number(a.params[axis]) - Number(b.params[axis]));
  const points = steps.flatMap(({ entries }, step) =>
    entries.filter(isMeasured).map((entry) => ({ entry, step, rate: 1e9 / median(entry.samples) })),
  );
  const ticks = logTicks(points.map((point) => point.rate));
  const y = logScale(ticks[0], ticks[ticks.length - 1], BOTTOM, TOP);
  // Steps are spaced evenly: most sweeps are geometric, and some include 0.
  const x = (step: number) => LEFT + 20 + ((RIGHT - LEFT - 40) * step) / (steps.length - 1);
  const present = names.filter((name) => points.some(({ entry }) => entry.name === name));
  const lines = present.flatMap((name, row) => {
    const own = points.filter(({ entry }) => entry.name === name);
    const index = names.indexOf(name);
    const colour = COLOURS[index % COLOURS.length];
    const dashes = index < COLOURS.length ? 'none' : '6 4';
    const stroke = { stroke: colour, 'stroke-width': 2, 'stroke-dasharray': dashes, fill: 'none' };
    const path = own.map(({ step, rate }) => `${x(step).toFixed(1)},${y(rate).toFixed(1)}`);
    const { note } = own[0].entry;
    const key = TOP + 6 + row * 20;
    return [
      element('polyline', { points: path.join(' '), ...stroke }),
      ...own.map((p) => element('circle', { cx: x(p.step), cy: y(p.rate), r: 3, fill: colour })),
      element('line', { x1: RIGHT + 14, x2: RIGHT + 38, y1: key, y2: key, ...stroke }),
      text(RIGHT + 44, key + 4, note ? `${name} (${note})` : name, { 'font-size': 11 }),
    ];
  });
  const centred = { 'text-anchor': 'middle', fill: FAINT };
  const title = `${id} ${rest}`.trim();
  const height = Math.max(BOTTOM + 48, TOP + 12 + present.length * 20);
  return picture(`${title}: ${unit} rate a second, by ${axis} (logarithmic)`, height, [
    ...ticks.flatMap((tick) => [
      gridLine(LEFT, y(tick), RIGHT, y(tick)),
      text(LEFT - 8, y(tick) + 4, rate(tick), { 'text-anchor': 'end', fill: FAINT }),
    ]),
    ...steps.map(({ params }, step) =>
      text(x(step), BOTTOM + 18, params[axis].toLocaleString('en-US'), centred),
    ),
    text((LEFT + RIGHT) / 2, BOTTOM + 38, axis, centred),
    ...lines,
  ]);
}

/** A line chart for each numeric parameter, such as threads or array size, that a case sweeps. */
export function sweepCharts(result: CaseResult): string[] {
  const names = result.variants.flatMap(({ entries }) =>
    entries.filter(isMeasured).map((e) => e.name),
  );
  return findSweeps(result.variants).map((sweep) => draw(result, sweep, [...new Set(names)]));
}
