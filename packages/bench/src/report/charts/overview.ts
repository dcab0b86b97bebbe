import { type CaseResult, isMeasured } from '../../results/format.js';
import { fastest, speedup } from '../../results/ranking.js';
import { figure } from '../tables.js';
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

/** One bar for each case with a peer: the case's own subject, in its usual variant. */
export function overviewChart(cases: CaseResult[]): string | undefined {
  const bars = cases.flatMap(({ id, variants: [usual] }) => {
    const ours = usual?.entries.find(({ role }) => role === 'ours');
    const peer = usual && fastest(usual.entries, 'peer');
    if (!isMeasured(ours) || !peer) return [];
    return { id, pair: `${ours.name} vs ${peer.name}`, ratio: speedup(ours, peer) };
  });
  if (bars.length === 0) return undefined;
  const ticks = logTicks([0.5, 1, ...bars.map(({ ratio }) => ratio)]);
  const x = logScale(ticks[0], ticks[ticks.length - 1], LEFT, WIDTH - 60);
  const bottom = TOP + bars.length * ROW;
  return picture('Rate against the fastest peer (logarithmic; above 1x is faster)', bottom + 12, [
    ...ticks.flatMap((tick) => [
      gridLine(x(tick), TOP - 6, x(tick), bottom),
      text(x(tick), TOP - 12, `${figure(tick)}x`, { 'text-anchor': 'middle', fill: FAINT }),
    ]),
    ...bars.flatMap(({ id, pair, ratio }, row) => {
      const y = TOP + row * ROW;
      const [from, to] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
      const fill = COLOURS[ratio >= 1 ? 0 : 1];
      return [
        text(12, y + 12, id),
        text(12, y + 25, pair, { fill: FAINT, 'font-size': 11 }),
        element('rect', { x: from, y: y + 6, width: Math.max(1, to - from), height: 18, fill }),
        text(to + 6, y + 19, `${figure(ratio)}x`),
      ];
    }),
  ]);
}
