import type { Params, Role } from '../case.js';

export const FORMAT = 'syncraft-bench';
/** Raised when a field changes meaning or goes. Files of every earlier version must still open. */
export const VERSION = 1;

/** A whole run, as `--json` writes it. */
export interface Results {
  format: typeof FORMAT;
  version: typeof VERSION;
  /** When the run began, in ISO 8601. */
  date: string;
  machine: Machine;
  settings: { rounds: number; roundMs: number; quick: boolean };
  cases: CaseResult[];
}

export interface Machine {
  cpu: string;
  cores: number;
  platform: string;
  node: string;
  /** Present if the measuring processes ran on Bun. `node` is then the version that it imitates. */
  bun?: string;
}

export interface CaseResult {
  id: string;
  title: string;
  unit: string;
  variants: VariantResult[];
  targets: Verdict[];
}

export interface VariantResult {
  params: Params;
  /** The work in words, for the variants that make the main table. */
  label?: string;
  entries: Entry[];
}

export type Entry = Measured | Unmeasured;

interface Named {
  name: string;
  role: Role;
  /** The version of a peer's package, or what the implementation said of itself. */
  note?: string;
}

export interface Measured extends Named {
  status: 'ok';
  /** Operations in the last round. */
  operations: number;
  /** Wall-clock ns for each operation, one sample for each round. */
  samples: number[];
  /** `bytes` for each item, `p50` and `p99` in ns, `idleCpu` in % of a core, and a case's own. */
  metrics: Record<string, number>;
}

export interface Unmeasured extends Named {
  status: 'skipped' | 'failed';
  reason: string;
}

export interface Verdict {
  /** What is compared, in words. */
  subject: string;
  kind: 'target' | 'aim';
  bound: 'atLeast' | 'atMost';
  limit: number;
  isRatio: boolean;
  /** Absent if one side was not measured. */
  measured?: number;
  status: 'met' | 'missed' | 'unmeasured';
}

/** `threads=2 size=1000`, or nothing for a case with no variants. */
export function variantName(params: Partial<Params>): string {
  return Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
}

export function runtimeName({ node, bun }: Machine): string {
  return bun ? `Bun ${bun}` : `Node ${node}`;
}

/** Whether a variant has each of the given values. */
export function matches(params: Params, wanted: Partial<Params> = {}): boolean {
  return Object.entries(wanted).every(([name, value]) => String(params[name]) === String(value));
}

export function isMeasured(entry: Entry | undefined): entry is Measured {
  return entry?.status === 'ok';
}
