import { type Results, runtimeName } from '../results/format.js';

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

/** Where and how the figures were measured. */
export function conditions({ machine, settings, date }: Results): string {
  const { cpu, cores, platform } = machine;
  const rounds = `${count(settings.rounds, 'round')} of ${settings.roundMs} ms`;
  const caution = settings.quick ? ' A quick run: the figures are rough.' : '';
  const where = `${cpu}, ${count(cores, 'core')}, ${platform}, ${runtimeName(machine)}, ${date.slice(0, 10)}`;
  return `${where}. Medians of up to ${rounds}.${caution}`;
}

/** How many implementations ran, and how many targets and aims were met. */
export function tally({ cases, settings }: Results): string {
  const entries = cases.flatMap(({ variants }) => variants.flatMap(({ entries }) => entries));
  const verdicts = cases.flatMap(({ targets }) => targets);
  const having = (items: { status: string }[], status: string) =>
    items.filter((item) => item.status === status).length;
  const runs = `${having(entries, 'ok')} measured, ${having(entries, 'skipped')} skipped`;
  const sentences = [
    `${count(cases.length, 'case')}: ${runs}, ${having(entries, 'failed')} failed.`,
  ];
  for (const kind of ['target', 'aim']) {
    const judged = verdicts.filter((one) => one.kind === kind && one.status !== 'unmeasured');
    if (judged.length === 0) continue;
    sentences.push(`Met ${having(judged, 'met')} of ${count(judged.length, kind)}.`);
  }
  if (settings.quick && verdicts.length > 0) {
    sentences.push('Some code was still cold: judge a target by a run without --quick.');
  }
  return sentences.join(' ');
}
