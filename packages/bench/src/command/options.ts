import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Selection } from '../run/plan.js';
import type { RunOptions } from '../run/runner.js';
import { UsageError } from '../usage-error.js';

export const HELP = `Usage: npm run bench -- [filter...] [options]

A filter keeps the cases whose id contains it. With none, all run but the extra ones.

Choosing
  --list                 Show the cases, their variants and their implementations
  --all                  Run the extra cases and variants too
  --variant NAME=A,B     Only the variants with such a value, as in threads=1,2
  --only NAME            Only the implementations whose name contains this
  --add FILE             Add your implementation to a case, and run that case
  --quick                Short rounds, and only the usual variant and those with a target

Measuring
  --rounds N             Rounds for each implementation (5, or 3 if they are long; --quick: 3 or 1)
  --round-ms MS          Length of a round (80; 15 with --quick)
  --timeout SECONDS      Fail an implementation that takes longer for one step (60)
  --runtime NAME         Measure on another Node or on Bun: an executable, or node@24 or bun@1 from npm
  --node-arg=FLAG        Pass a flag to the measuring processes, as in --node-arg=--cpu-prof

Reporting
  --json [FILE.json]     Save the results, or print them in place of the tables
  --html [FILE.html]     Write a report with charts (bench-report.html)
  --markdown [FILE.md]   Write the tables (bench-report.md)
  --svg [FILE.svg]       Write the overview chart, or the sweep of a single case (bench-report.svg)
  --compare OLD.json     Show what changed since a saved run
  --from SAVED.json      Report a saved run, and measure nothing
  --merge A.json B.json  Report several saved runs, with each ratio from its lowest to its highest

Exit status: 1 if an implementation failed, 2 for a bad flag or file. A missed target is neither.`;

const FLAGS = {
  help: { type: 'boolean', short: 'h' },
  list: { type: 'boolean' },
  all: { type: 'boolean' },
  variant: { type: 'string' },
  only: { type: 'string' },
  add: { type: 'string' },
  quick: { type: 'boolean' },
  rounds: { type: 'string' },
  'round-ms': { type: 'string' },
  timeout: { type: 'string' },
  runtime: { type: 'string' },
  'node-arg': { type: 'string' },
  json: { type: 'boolean' },
  html: { type: 'boolean' },
  markdown: { type: 'boolean' },
  svg: { type: 'boolean' },
  compare: { type: 'string' },
  from: { type: 'string' },
  merge: { type: 'string' },
} as const;

type Flag = keyof typeof FLAGS;

const EXTENSIONS = { json: '.json', html: '.html', markdown: '.md', svg: '.svg' };
const MEASURING: Flag[] = [
  'list',
  'all',
  'add',
  'quick',
  'rounds',
  'round-ms',
  'timeout',
  'runtime',
  'node-arg',
];

export type Output = keyof typeof EXTENSIONS;

export interface Options {
  help: boolean;
  list: boolean;
  filters: string[];
  selection: Selection;
  run: Omit<RunOptions, 'execPath'>;
  runtime?: string;
  /** This and the following paths are absolute. */
  add: string[];
  compare?: string;
  from?: string;
  merge: string[];
  files: Map<Output, string>;
  printsJson: boolean;
}

/** Each flag's values, in order; `''` where it came with none. */
function tokenize(args: string[]): { given: Map<Flag, string[]>; filters: string[] } {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const given = new Map<Flag, string[]>();
  const filters = [];
  let i = 0;
  // No case has a dot in its id, so a word with one is a file and not a filter.
  const takeFile = () => {
    const next = tokens[i + 1];
    if (next?.kind !== 'positional' || !next.value.includes('.')) return undefined;
    i++;
    return next.value;
  };
  for (; i < tokens.length; i++) {
    const token = tokens[i];
    if (token.kind === 'positional') filters.push(token.value);
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name))
      throw new UsageError(`Unknown flag ${token.rawName}. See --help.`);
    const flag = token.name as Flag;
    let value = token.value ?? '';
    if (flag in EXTENSIONS) {
      value ||= takeFile() ?? '';
    } else if (FLAGS[flag].type === 'boolean') {
      if (token.inlineValue) throw new UsageError(`--${flag} takes no value, got "${value}"`);
    } else if (!value || (!token.inlineValue && value.startsWith('--') && flag !== 'node-arg')) {
      throw new UsageError(`--${flag} needs a value. See --help.`);
    }
    const values = [...(given.get(flag) ?? []), value];
    if (flag === 'merge') for (let file = takeFile(); file; file = takeFile()) values.push(file);
    given.set(flag, values);
  }
  return { given, filters };
}

function parseVariants(pairs: string[]): Selection['variants'] {
  const variants = new Map<string, string[]>();
  for (const pair of pairs) {
    const [, name, values] = /^([^=]+)=([^=]+)$/.exec(pair) ?? [];
    if (!name)
      throw new UsageError(`--variant must be like threads=2 or threads=1,2, got "${pair}"`);
    variants.set(name, [...(variants.get(name) ?? []), ...values.split(',')]);
  }
  return variants;
}

/** `folder` is where the user typed the command. */
export function parseOptions(args: string[], folder: string): Options {
  const { given, filters } = tokenize(args);
  const all = (flag: Flag) => given.get(flag) ?? [];
  const one = (flag: Flag) => all(flag).at(-1);
  const path = (flag: Flag) => (one(flag) ? resolve(folder, one(flag) as string) : undefined);
  const integer = (flag: Flag, usual: number, max: number) => {
    const text = one(flag) ?? String(usual);
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= max) return Number(text);
    throw new UsageError(`--${flag} must be an integer from 1 to ${max}, got "${text}"`);
  };
  const refuse = (flag: Flag, others: Flag[], why: string) => {
    const other = given.has(flag) && others.find((name) => given.has(name));
    if (other) throw new UsageError(`--${flag} ${why}, so it cannot go with --${other}`);
  };
  refuse('from', MEASURING, 'reports a saved run');
  refuse(
    'merge',
    [...MEASURING, 'from', 'compare', 'json', 'html'],
    'reports ranges of saved runs',
  );
  refuse('list', ['json', 'html', 'markdown', 'svg', 'compare'], 'measures nothing');

  const printsJson = one('json') === '' || one('json') === '-';
  const merge = all('merge').map((file) => resolve(folder, file));
  const files = new Map<Output, string>();
  for (const [output, extension] of Object.entries(EXTENSIONS) as [Output, string][]) {
    if (!given.has(output) || (output === 'json' && printsJson)) continue;
    const file = path(output) ?? resolve(folder, `bench-report${extension}`);
    const taken = [...files.values(), ...merge, path('from'), output !== 'json' && path('compare')];
    if (taken.includes(file))
      throw new UsageError(`--${output} would overwrite ${file}, which another flag names`);
    files.set(output, file);
  }
  const quick = given.has('quick');
  const extras =
    filters.length > 0 ||
    (['all', 'list', 'variant', 'only', 'add'] as const).some((flag) => given.has(flag));
  return {
    help: given.has('help'),
    list: given.has('list'),
    filters,
    selection: { variants: parseVariants(all('variant')), only: all('only'), quick, extras },
    run: {
      rounds: integer('rounds', quick ? 3 : 5, 1000),
      minRounds: integer('rounds', quick ? 1 : 3, 1000),
      roundMs: integer('round-ms', quick ? 15 : 80, 60_000),
      timeoutMs: integer('timeout', 60, 86_400) * 1000,
      nodeArgs: all('node-arg'),
    },
    runtime: one('runtime'),
    add: all('add').map((file) => resolve(folder, file)),
    compare: path('compare'),
    from: path('from'),
    merge,
    files,
    printsJson,
  };
}
