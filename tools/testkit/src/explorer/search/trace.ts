import { fromLiterals } from '../../history/literal.js';
import {
  ACTIONS,
  Action,
  type Control,
  FIELDS,
  Field,
  KILL,
  MAIN,
  MAX_BUFFERS,
  NOWHERE,
  TIME_OUT,
  WAKE_SPURIOUSLY,
  Word,
} from '../runtime/control.js';

/** Lines shown from each end of a long trace. */
const SHOWN = 60;

export const nameOf = (thread: number): string => (thread === MAIN ? 'main' : `thread ${thread}`);

/** The plan that repeats the latest run. */
export function planOf({ trace, words }: Control): number[] {
  const plan: number[] = [];
  for (let point = 0, at = 0; point < words[Word.points]; point++, at += FIELDS) {
    const chosen = trace[at + Field.chosen];
    if (chosen !== trace[at + Field.usual]) plan.push(point, chosen);
  }
  return plan;
}

/** The steps of the latest run, which was traced, in the order in which they took effect. */
export function describeTrace({ trace, words, sites }: Control): string {
  const siteOf = new Map(fromLiterals<[number, string]>(sites.text));
  const lines: string[] = [];
  const nextLine = new Map<number, string>();
  for (let point = 0, at = 0; point < words[Word.points]; point++, at += FIELDS) {
    const [thread, action, location] = trace.subarray(at);
    const chosen = trace[at + Field.chosen];
    const name = nameOf(thread).padEnd(8);
    if (siteOf.has(point)) {
      const word = `#${location % MAX_BUFFERS}[${Math.floor(location / MAX_BUFFERS)}]`;
      const step = `${ACTIONS[action]} ${location === NOWHERE ? '' : word}`;
      const result = action === Action.step ? '' : ` = ${trace[at + Field.result]}`;
      nextLine.set(thread, `${name}  ${(step + result).padEnd(34)} ${siteOf.get(point)}`);
    }
    if (action === Action.sleep || action === Action.spin)
      lines.push(`${name}  ${ACTIONS[action]}s`);
    const next = chosen & 7;
    if (chosen === KILL) lines.push(`${name}  DIES`);
    else if (chosen >= WAKE_SPURIOUSLY) lines.push(`${nameOf(next)}  wakes spuriously`);
    else if (chosen >= TIME_OUT) lines.push(`${nameOf(next).padEnd(8)}  reaches its deadline`);
    else if (nextLine.has(next)) lines.push(nextLine.get(next) as string);
    if (chosen !== KILL) nextLine.delete(next);
  }
  const hidden = lines.length - 2 * SHOWN;
  if (hidden > 0) lines.splice(SHOWN, hidden, `... ${hidden} more ...`);
  return lines.map((line) => `  ${line}`).join('\n');
}
