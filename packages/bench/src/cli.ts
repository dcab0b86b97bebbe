import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { caseText } from './report/text.js';
import { variantName } from './results/format.js';
import { judge } from './results/targets.js';
import { findCases, loadCase } from './run/catalog.js';
import { containsAny, plan } from './run/plan.js';
import { runHeat } from './run/runner.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    list: { type: 'boolean' },
    quick: { type: 'boolean', default: false },
    variant: { type: 'string', multiple: true, default: [] },
    only: { type: 'string', multiple: true, default: [] },
    rounds: { type: 'string' },
    'round-ms': { type: 'string' },
    timeout: { type: 'string', default: '30' },
    'node-arg': { type: 'string', multiple: true, default: [] },
  },
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

const { quick, only } = values;
const variants = new Map(
  values.variant.map((pair) => [pair.split('=')[0], pair.split('=')[1].split(',')]),
);
const options = {
  rounds: Number(values.rounds ?? (quick ? 3 : 5)),
  roundMs: Number(values['round-ms'] ?? (quick ? 15 : 80)),
  timeoutMs: Number(values.timeout) * 1000,
  nodeArgs: values['node-arg'],
};
const folder = fileURLToPath(new URL('cases', import.meta.url));
console.log(`Node ${process.version}, ${availableParallelism()} cores\n`);
for (const id of findCases(folder).filter((id) => containsAny(id, positionals))) {
  const loaded = await loadCase(folder, id);
  const heats = plan(loaded, { variants, only, quick });
  const { title, unit, targets = [] } = loaded.definition;
  if (values.list) {
    console.log(`${id}: ${title}\n  ${heats.map((heat) => variantName(heat.params)).join(' | ')}`);
    continue;
  }
  const results = [];
  for (const heat of heats) results.push(await runHeat(loaded.url, heat, options));
  console.log(caseText({ id, title, unit, variants: results, targets: judge(targets, results) }));
  if (results.some(({ entries }) => entries.some((e) => e.status === 'failed')))
    process.exitCode = 1;
}
