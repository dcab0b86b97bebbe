import {
  type CaseResult,
  isMeasured,
  type Results,
  type VariantResult,
  variantName,
} from '../results/format.js';
import { fastest, speedup } from '../results/ranking.js';
import { overviewChart } from './charts/ratios.js';
import { sweepCharts } from './charts/sweep.js';
import type { Comparison } from './comparison.js';
import { escapeMarkup as safe } from './escape.js';
import { conditions, tally } from './summary.js';
import {
  absences,
  lossTable,
  type Table,
  targetTable,
  variantTable,
  verdictTable,
} from './tables.js';

const STYLE = `
:root { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff }
body { max-width: 1040px; margin: 0 auto; padding: 16px 20px 60px }
h2 { margin-top: 40px; border-bottom: 1px solid #d8dee4 }
h3 { margin: 32px 0 0 }
h3 + p { margin-top: 2px }
a { color: #0072b2 }
nav p { margin: 4px 0 }
nav a { margin-left: 8px; white-space: nowrap }
svg { display: block; max-width: 100%; margin: 12px 0 }
.scroll { overflow-x: auto; margin: 12px 0 }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; text-align: left; border-bottom: 1px solid #eaeef2 }
th { background: #f6f8fa }
.number { text-align: right; white-space: nowrap }
.bars :is(td, th):first-child { width: 270px }
.bars :is(td, th):nth-child(2) { width: 200px; min-width: 100px }
.bar { display: block; height: 12px; min-width: 1px }
.key { display: inline-block; width: 12px; height: 12px; margin: 0 4px 0 10px }
.ours { background: #0072b2 } .peer { background: #d55e00 }
.floor { background: #8c959f } .reference { background: #009e73 }
.met, .faster { color: #116329 }
.missed, .slower, .failed { color: #b3261e; font-weight: 600 }
.absent { color: #59636e; font-size: 13px; margin: 2px 8px; white-space: pre-wrap }`;

const COLOURED = ['met', 'missed', 'faster', 'slower', 'failed'];

/** `bars` is markup for each row, which becomes the second column. */
function table({ head, rows, textColumns }: Table, bars?: string[]): string {
  if (rows.length === 0) return '';
  const line = (tag: string, cells: string[], bar = '') => {
    const markup = cells.map((cell, i) => {
      const style =
        i >= textColumns ? 'number' : tag === 'td' && COLOURED.find((word) => word === cell);
      return `<${tag}${style ? ` class="${style}"` : ''}>${safe(cell)}</${tag}>`;
    });
    if (bars) markup.splice(1, 0, `<${tag}>${bar}</${tag}>`);
    return `<tr>${markup.join('')}</tr>`;
  };
  const body = [line('th', head), ...rows.map((row, i) => line('td', row, bars?.[i]))].join('\n');
  return `<div class="scroll"><table${bars ? ' class="bars"' : ''}>${body}</table></div>`;
}

function variantSection(variant: VariantResult, unit: string): string {
  const best = fastest(variant.entries);
  const bars = variant.entries.filter(isMeasured).map((entry) => {
    const width = (100 * speedup(entry, best ?? entry)).toFixed(1);
    return `<span class="bar ${safe(entry.role)}" style="width:${width}%"></span>`;
  });
  const missing = absences(variant).map((line) => `<p class="absent">${safe(line)}</p>`);
  const heading = best ? '' : `<p>${safe(variantName(variant.params))}</p>`;
  return heading + table(variantTable(variant, unit), bars) + missing.join('');
}

function caseSection(result: CaseResult): string {
  return [
    `<h3 id="${safe(result.id)}">${safe(result.id)}</h3><p>${safe(result.title)}</p>`,
    ...sweepCharts(result),
    ...result.variants.map((variant) => variantSection(variant, result.unit)),
    table(verdictTable(result.targets)),
  ].join('\n');
}

function navigation(cases: CaseResult[]): string {
  const families = new Map<string, string>();
  for (const { id } of cases) {
    const [family, ...name] = id.split('/');
    const link = `<a href="#${safe(id)}">${safe(name.join('/') || id)}</a> `;
    families.set(family, (families.get(family) ?? '') + link);
  }
  const lines = [...families].map(([family, links]) => `<p><b>${safe(family)}</b>${links}</p>`);
  return `<nav>${lines.join('\n')}</nav>`;
}

function section(heading: string, content: string | undefined): string {
  return content ? `<h2>${heading}</h2>\n${content}` : '';
}

/** One file, with no script and nothing to fetch. */
export function htmlReport(results: Results, comparison?: Comparison): string {
  const { cases } = results;
  const key = `<p>A bar shows the rate, so longer is faster.
<span class="key ours"></span>Syncraft <span class="key peer"></span>peer
<span class="key floor"></span>floor <span class="key reference"></span>another language</p>`;
  const changes =
    comparison && `<p>${safe(comparison.notes.join(' '))}</p>${table(comparison.table)}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Syncraft benchmarks</title>
<style>${STYLE}</style>
<h1>Syncraft benchmarks</h1>
<p>${safe(conditions(results))}<br>${safe(tally(results))}</p>
${navigation(cases)}
${section('Overview', overviewChart(cases))}
${section('Where another is faster', table(lossTable(cases)))}
${section('Targets', table(targetTable(cases)))}
${section('Changes', changes)}
${section('Cases', key + cases.map(caseSection).join('\n'))}
</html>
`;
}
