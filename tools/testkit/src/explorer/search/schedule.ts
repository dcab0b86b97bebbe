import { KILL } from '../runtime/control.js';

/** Everything that decides one run. */
export interface Schedule {
  /** Seeds `Math.random` and `crypto.getRandomValues`. */
  readonly seed: number;
  /** Milliseconds that a reading of the clock takes. */
  readonly tick: number;
  /** Pairs of point and choice, where the run departs from the usual choice. */
  readonly plan: readonly number[];
}

/** Run, time out, wake spuriously, kill. */
const LETTERS = 'rtwk';

/** For example `0 0.1 4r1 9k`: seed, tick, then "at point 4 run thread 1", "at 9 kill who runs". */
export function formatSchedule({ seed, tick, plan }: Schedule): string {
  const parts = [String(seed), String(tick)];
  for (let i = 0; i < plan.length; i += 2) {
    const choice = plan[i + 1];
    parts.push(`${plan[i]}${LETTERS[choice >> 3]}${choice === KILL ? '' : choice & 7}`);
  }
  return parts.join(' ');
}

export function parseSchedule(text: string): Schedule {
  if (!/^\d+ [\d.]+( \d+([rtw][0-7]|k))*$/.test(text)) {
    throw new SyntaxError(`replay must be a schedule that a failure printed, got "${text}"`);
  }
  const [seed, tick, ...moves] = text.split(' ');
  const plan = moves.flatMap((move) => {
    const [point, letter, thread] = move.split(/([a-z])/);
    return [Number(point), 8 * LETTERS.indexOf(letter) + Number(thread)];
  });
  return { seed: Number(seed), tick: Number(tick), plan };
}
