import type { Params } from '../case.js';
import { matches } from '../results/format.js';
import { rivalVariant } from '../results/targets.js';
import type { LoadedCase, NamedImplementation } from './catalog.js';

export interface Selection {
  /** A variant must have, for each name here, one of the values. */
  variants: Map<string, string[]>;
  /** An implementation's name must contain one of these, if there are any. */
  only: string[];
  quick: boolean;
  /** Whether to run what the cases mark as `extra` and, in a quick run, the cases with no target. */
  extras: boolean;
}

/** One variant, with the implementations that run in it. */
export interface PlannedVariant {
  params: Params;
  implementations: NamedImplementation[];
}

export function containsAny(text: string, parts: string[]): boolean {
  return parts.length === 0 || parts.some((p) => text.toLowerCase().includes(p.toLowerCase()));
}

/** The first variant, and for each target but the aims, the first it applies to and its rival's. */
function quickVariants({ targets, variants }: LoadedCase): Params[] {
  const first = (wanted?: Partial<Params>) => variants.find((params) => matches(params, wanted));
  const kept = new Set([first()]);
  for (const target of targets.filter(({ aim }) => !aim)) {
    const own = first(target.at);
    if (own) kept.add(own).add(rivalVariant(target, own, variants));
  }
  return variants.filter((params) => kept.has(params));
}

export function isSelected(params: Params, { variants }: Selection): boolean {
  return [...variants].every(([name, values]) => values.includes(String(params[name])));
}

export function plan(loaded: LoadedCase, selection: Selection): PlannedVariant[] {
  const { variants, only, quick, extras } = selection;
  const { extra } = loaded.definition;
  if (quick && !extras && loaded.targets.every(({ aim }) => aim)) return [];
  return (quick && variants.size === 0 ? quickVariants(loaded) : loaded.variants)
    .filter((params) => isSelected(params, selection))
    .filter((params) => extras || !(typeof extra === 'function' ? extra(params) : extra))
    .map((params) => ({
      params,
      implementations: loaded.implementations.filter(
        ({ name, implementation }) =>
          containsAny(name, only) && (implementation.only?.(params) ?? true),
      ),
    }))
    .filter(({ implementations }) => implementations.length > 0);
}
