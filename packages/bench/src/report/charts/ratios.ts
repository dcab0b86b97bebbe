import type { CaseResult } from '../../results/format.js';
import { subjectOf } from '../../results/ranges.js';
import { fastest, realDataFirst, speedup } from '../../results/ranking.js';
import { figure, span } from '../tables.js';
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

const TOP = 58;
const ROW = 32;
const LEFT = 400;

interface Bar {
  name: string;
  detail: string;
  /** One for each run. */
  ratios: number[];
}

/** Bars from 1x. Each is solid as far as every run reached, and pale as far as any did. */
export function ratioChart(title: string, bars: Bar[]): string | undefined {
  if (bars.length === 0) return undefined;
  const ticks = logTicks([0.5, 1, ...bars.flatMap(({ ratios }) => ratios)]);
  const x = logScale(ticks[0], ticks[ticks.length - 1], LEFT, WIDTH - 100);
  const bottom = TOP + bars.length * ROW;
  const reach = (ratio: number, y: number, opacity: number) => {
    const [from, to] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
    const fill = COLOURS[ratio >= 1 ? 0 : 1];
    return element('rect', {
      x: from,
      y,
      width: Math.max(1, to - from),
      height: 18,
      fill,
      opacity,
    });
  };
  return picture(`${title} (above 1x is faster)`, bottom + 12, [
    ...ticks.flatMap((tick) => [
      gridLine(x(tick), TOP - 6, x(tick), bottom),
      text(x(tick), TOP - 12, `${figure(tick)}x`, { 'text-anchor': 'middle', fill: FAINT }),
    ]),
    ...bars.flatMap(({ name, detail, ratios }, row) => {
      const y = TOP + row * ROW;
      const [low, high] = [Math.min(...ratios), Math.max(...ratios)];
      const certain = Math.min(high, Math.max(1, low));
      return [
        text(12, y + 12, name),
        text(12, y + 25, detail, { fill: FAINT, 'font-size': 11 }),
        ...[low, high].filter((end) => end !== certain).map((end) => reach(end, y + 6, 0.4)),
        reach(certain, y + 6, 1),
        text(x(Math.max(1, high)) + 6, y + 19, span(ratios, 'x')),
      ];
    }),
  ]);
}

/** One bar for each case with a peer: the case's own subject, in its usual variant. */
export function overviewChart(cases: CaseResult[]): string | undefined {
  const bars = realDataFirst(cases).flatMap(({ id, variants: [usual] }) => {
    const ours = usual && subjectOf(usual.entries);
    const peer = usual && fastest(usual.entries, 'peer');
    if (!ours || !peer) return [];
    return { name: id, detail: `${ours.name} vs ${peer.name}`, ratios: [speedup(ours, peer)] };
  });
  return ratioChart('Rate against the fastest peer', bars);
}
