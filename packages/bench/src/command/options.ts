import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Selection } from '../run/plan.js';
import type { RunOptions } from '../run/runner.js';
import { UsageError } from '../usage-error.js';

export const HELP = `Usage: npm run bench -- [filter...] [options]

A filter keeps the cases whose id contains it. With none, all run.

Choosing
  --list                 Show the cases, their variants and their implementations
  --variant NAME=A,B     Only the variants with such a value, as in threads=1,2
  --only NAME            Only the implementations whose name contains this
  --add FILE             Add your implementation to a case, and run that case
  --quick                Short rounds, and only the usual variant and those with a target

Measuring
  --rounds N             Rounds for each implementation (5, or 3 if they are long; --quick: 3 or 1)
  --round-ms MS          Length of a round (80; 15 with --quick)
  --timeout SECONDS      Fail an implementation that takes longer for one step (60)
  --node-arg=FLAG        Pass a flag to the measuring processes, as in --node-arg=--cpu-prof

Reporting
  --json [FILE.json]     Save the results, or print them in place of the tables
  --html [FILE.html]     Write a report with charts (bench-report.html)
  --markdown [FILE.md]   Write the tables (bench-report.md)
  --svg [FILE.svg]       Write the overview chart, or the sweep of a single case (bench-report.svg)
  --compare OLD.json     Show what changed since a saved run
  --from SAVED.json      Report a saved run, and measure nothing

Exit status: 1 if an implementation failed, 2 for a bad flag or file. A missed target is neither.`;

const FLAGS = {
  help: { type: 'boolean', short: 'h' },
  list: { type: 'boolean' },
  variant: { type: 'string' },
  only: { type: 'string' },
  add: { type: 'string' },
  quick: { type: 'boolean' },
  rounds: { type: 'string' },
  'round-ms': { type: 'string' },
  timeout: { type: 'string' },
  'node-arg': { type: 'string' },
  json: { type: 'boolean' },
  html: { type: 'boolean' },
  markdown: { type: 'boolean' },
  svg: { type: 'boolean' },
  compare: { type: 'string' },
  from: { type: 'string' },
} as const;

type Flag = keyof typeof FLAGS;

const EXTENSIONS = { json: '.json', html: '.html', markdown: '.md', svg: '.svg' };
const MEASURING: Flag[] = ['list', 'add', 'quick', 'rounds', 'round-ms', 'timeout', 'node-arg'];

export type Output = keyof typeof EXTENSIONS;

export interface Options {
  help: boolean;
  list: boolean;
  filters: string[];
  selection: Selection;
  run: RunOptions;
  /** This and the following paths are absolute. */
  add: string[];
  compare?: string;
  from?: string;
  files: Map<Output, string>;
  printsJson: boolean;
}

/** Each flag's values, in order; `''` where it came with none. */
function tokenize(args: string[]): { given: Map<Flag, string[]>; filters: string[] } {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const given = new Map<Flag, string[]>();
  const filters = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (token.kind === 'positional') filters.push(token.value);
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(FLAGS, token.name))
      throw new UsageError(`Unknown flag ${token.rawName}. See --help.`);
    const flag = token.name as Flag;
    let value = token.value ?? '';
    if (flag in EXTENSIONS) {
      // No case has a dot in its id, so this word is a file and not a filter.
      const next = tokens[i + 1];
      if (!value && next?.kind === 'positional' && next.value.includes('.')) {
        value = next.value;
        i++;
      }
    } else if (FLAGS[flag].type === 'boolean') {
      if (token.inlineValue) throw new UsageError(`--${flag} takes no value, got "${value}"`);
    } else if (!value || (!token.inlineValue && value.startsWith('--') && flag !== 'node-arg')) {
      throw new UsageError(`--${flag} needs a value. See --help.`);
    }
    given.set(flag, [...(given.get(flag) ?? []), value]);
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
  refuse('list', ['json', 'html', 'markdown', 'svg', 'compare'], 'measures nothing');

  const printsJson = one('json') === '' || one('json') === '-';
  const files = new Map<Output, string>();
  for (const [output, extension] of Object.entries(EXTENSIONS) as [Output, string][]) {
    if (!given.has(output) || (output === 'json' && printsJson)) continue;
    const file = path(output) ?? resolve(folder, `bench-report${extension}`);
    const taken = [...files.values(), path('from'), output !== 'json' && path('compare')];
    if (taken.includes(file))
      throw new UsageError(`--${output} would overwrite ${file}, which another flag names`);
    files.set(output, file);
  }
  const quick = given.has('quick');
  return {
    help: given.has('help'),
    list: given.has('list'),
    filters,
    selection: { variants: parseVariants(all('variant')), only: all('only'), quick },
    run: {
      rounds: integer('rounds', quick ? 3 : 5, 1000),
      minRounds: integer('rounds', quick ? 1 : 3, 1000),
      roundMs: integer('round-ms', quick ? 15 : 80, 60_000),
      timeoutMs: integer('timeout', 60, 86_400) * 1000,
      nodeArgs: all('node-arg'),
    },
    add: all('add').map((file) => resolve(folder, file)),
    compare: path('compare'),
    from: path('from'),
    files,
    printsJson,
  };
}
