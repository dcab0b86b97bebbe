import { parseArgs } from 'node:util';
import { compileAddon } from './backend/compile.js';
import { capabilities } from './capabilities.js';

const USAGE = `Usage: doihavetsx [--json] [--build]

Prints whether this CPU has Intel TSX, and which back end is in use.
  --json   print JSON
  --build  compile the addon first, for installs that ran no scripts`;

function report(args: string[]): string {
  const { values } = parseArgs({
    args,
    options: {
      json: { type: 'boolean' },
      build: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return USAGE;
  if (values.build) compileAddon();
  const found = capabilities();
  if (values.json) return JSON.stringify(found, null, 2);
  const absent = found.backend === 'typescript' ? 'unknown without the addon' : 'no';
  return [
    `CPU       ${found.brand}`,
    `RTM       ${found.hasRTM ? 'yes' : absent}`,
    `HLE       ${found.hasHLE ? 'yes' : absent}`,
    `Back end  ${found.backend}, because ${found.reason}`,
  ].join('\n');
}

/** Returns the exit code. */
export function main(args: string[]): number {
  try {
    console.log(report(args));
    return 0;
  } catch (error) {
    console.error((error as Error).message);
    return 1;
  }
}
