import type { Params } from '../case.js';

/** A file of additions, and the position of one among them. */
export interface AdditionSource {
  url: string;
  index: number;
}

/** What one measuring process is to run. */
export interface Assignment {
  caseUrl: string;
  /** Where the implementation is, if it is not the case's own. */
  addition?: AdditionSource;
  name: string;
  params: Params;
  roundMs: number;
}

export type Metrics = Record<string, number>;

export interface Replies {
  start: { skipped?: string; note?: string };
  warmUp: { usesThreads: boolean };
  round: { operations: number; ms: number };
  finish: { metrics: Metrics };
}

export type Command = keyof Replies;
export type Reply = { value: Replies[Command] } | { error: string };
