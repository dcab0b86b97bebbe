import type { Params, Target } from '../case.js';
import {
  isMeasured,
  type Measured,
  matches,
  type VariantResult,
  type Verdict,
  variantName,
} from './format.js';
import { fastest, speedup } from './ranking.js';

export function rivalsOf(target: Target): readonly string[] {
  return [target.vs ?? ('metric' in target ? [] : target.of)].flat();
}

/** The variant that differs from `own` in `vsAt` alone, or failing that, the first with `vsAt`. */
export function rivalVariant(target: Target, own: Params, declared: readonly Params[]): Params {
  const wanted = 'vsAt' in target ? target.vsAt : undefined;
  if (!wanted) return own;
  const first = (values: Partial<Params>) => declared.find((params) => matches(params, values));
  return first({ ...own, ...wanted }) ?? first(wanted) ?? own;
}

function find(variant: VariantResult | undefined, name: string): Measured | undefined {
  return variant?.entries.filter(isMeasured).find((entry) => entry.name === name);
}

type Finding = Pick<Verdict, 'subject' | 'bound' | 'limit' | 'isRatio' | 'measured'>;

function examine(target: Target, own?: Measured, other?: VariantResult): Finding {
  if ('metric' in target) {
    const { metric, vs } = target;
    const value = own?.metrics[metric];
    const base = vs ? find(other, vs)?.metrics[metric] : 1;
    const found = {
      subject: vs ? `${metric} against ${vs}` : metric,
      isRatio: vs !== undefined,
      measured: value !== undefined && base ? value / base : undefined,
    };
    return 'atMost' in target
      ? { ...found, bound: 'atMost', limit: target.atMost }
      : { ...found, bound: 'atLeast', limit: target.atLeast };
  }
  const names = rivalsOf(target);
  const rivals = names.map((name) => find(other, name));
  // "The fastest of" means nothing unless all of them ran.
  const best = rivals.every(isMeasured) ? fastest(rivals) : undefined;
  const where = target.vsAt ? ` (${variantName(target.vsAt)})` : '';
  const among = best && names.length > 1 ? `, the fastest of ${names.length}` : '';
  const rival = (best?.name ?? names.join(', ')) + where + among;
  const ratio = own && best && speedup(own, best);
  return 'speedup' in target
    ? {
        subject: `rate against ${rival}`,
        isRatio: true,
        measured: ratio,
        bound: 'atLeast',
        limit: target.speedup,
      }
    : {
        subject: `time against ${rival}`,
        isRatio: true,
        measured: ratio && 1 / ratio,
        bound: 'atMost',
        limit: target.timeWithin,
      };
}

export function meets({ bound, limit }: Finding, value: number): boolean {
  return bound === 'atLeast' ? value >= limit : value <= limit;
}

function statusOf(finding: Finding): Verdict['status'] {
  if (finding.measured === undefined) return 'unmeasured';
  return meets(finding, finding.measured) ? 'met' : 'missed';
}

/**
 * One verdict for each target and each variant of it in which its implementation took part.
 * `declared` also holds the variants that did not run.
 */
export function judge(
  targets: readonly Target[],
  variants: VariantResult[],
  declared: readonly Params[] = variants.map(({ params }) => params),
): Verdict[] {
  return targets.flatMap((target) =>
    variants
      .filter(({ params }) => matches(params, target.at))
      .filter(({ entries }) => entries.some(({ name }) => name === target.of))
      .map((variant) => {
        const rival = rivalVariant(target, variant.params, declared);
        const other = variants.find(({ params }) => params === rival);
        const finding = examine(target, find(variant, target.of), other);
        const where = variantName(variant.params);
        return {
          ...finding,
          subject: `${target.of}${where && ` (${where})`}: ${finding.subject}`,
          kind: target.aim ? 'aim' : 'target',
          status: statusOf(finding),
        };
      }),
  );
}
