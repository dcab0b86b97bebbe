import type { Target } from '../case.js';
import {
  isMeasured,
  type Measured,
  matches,
  type VariantResult,
  type Verdict,
  variantName,
} from './format.js';
import { median } from './statistics.js';

type RatioTarget = Exclude<Target, { metric: string }>;

export function rivalsOf(target: Target): readonly string[] {
  return 'metric' in target ? [] : [target.vs ?? target.of].flat();
}

function find(variant: VariantResult | undefined, name: string): Measured | undefined {
  return variant?.entries.filter(isMeasured).find((entry) => entry.name === name);
}

/** The rival's name, and how many times its rate we reach. "The fastest of" needs them all. */
function race(target: RatioTarget, variant: VariantResult, variants: VariantResult[]) {
  const wanted = { ...variant.params, ...target.vsAt };
  // Where no variant differs in `vsAt` alone, `vsAt` picks the variant by itself.
  const other =
    variants.find(({ params }) => matches(params, wanted)) ??
    variants.find(({ params }) => matches(params, target.vsAt));
  const names = rivalsOf(target);
  const rivals = names.map((name) => find(other, name));
  const own = find(variant, target.of);
  const where = target.vsAt ? ` (${variantName(target.vsAt)})` : '';
  if (!own || !rivals.every(isMeasured)) return { rival: names.join(', ') + where };
  const [fastest] = rivals.toSorted((a, b) => median(a.samples) - median(b.samples));
  return {
    rival: fastest.name + where + (names.length > 1 ? `, the fastest of ${names.length}` : ''),
    speedup: median(fastest.samples) / median(own.samples),
  };
}

function judgeOne(target: Target, variant: VariantResult, variants: VariantResult[]): Verdict {
  const where = variantName(variant.params);
  const who = where ? `${target.of} (${where})` : target.of;
  const verdict = (what: string, bound: Verdict['bound'], limit: number, measured?: number) => {
    const base = {
      subject: `${who}: ${what}`,
      kind: target.aim ? 'aim' : 'target',
      bound,
      limit,
      isRatio: !('metric' in target),
    } as const;
    if (measured === undefined) return { ...base, status: 'unmeasured' } as const;
    const isMet = bound === 'atLeast' ? measured >= limit : measured <= limit;
    return { ...base, measured, status: isMet ? 'met' : 'missed' } as const;
  };
  if ('metric' in target) {
    const value = find(variant, target.of)?.metrics[target.metric];
    return 'atMost' in target
      ? verdict(target.metric, 'atMost', target.atMost, value)
      : verdict(target.metric, 'atLeast', target.atLeast, value);
  }
  const { rival, speedup } = race(target, variant, variants);
  return 'speedup' in target
    ? verdict(`rate against ${rival}`, 'atLeast', target.speedup, speedup)
    : verdict(`time against ${rival}`, 'atMost', target.timeWithin, speedup && 1 / speedup);
}

/** One verdict for each target and each variant of it in which its implementation took part. */
export function judge(targets: readonly Target[], variants: VariantResult[]): Verdict[] {
  return targets.flatMap((target) =>
    variants
      .filter(({ params }) => matches(params, target.at))
      .filter(({ entries }) => entries.some(({ name }) => name === target.of))
      .map((variant) => judgeOne(target, variant, variants)),
  );
}
