import type { Params } from '../case.js';

/** What one measuring process is to run. */
export interface Assignment {
  caseUrl: string;
  /** The file that adds the implementation to the case, if it is not the case's own. */
  additionUrl?: string;
  name: string;
  params: Params;
  roundMs: number;
}

export type Metrics = Record<string, number>;

export interface Replies {
  start: { skipped?: string; note?: string };
  round: { operations: number; ms: number };
  finish: { metrics: Metrics };
}

export type Command = keyof Replies;
export type Reply = { value: Replies[Command] } | { error: string };
