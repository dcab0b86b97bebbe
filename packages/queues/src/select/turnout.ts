import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkBoolean,
  checkStack,
  checkWait,
  labelWait,
  mismatch,
  YieldBudget,
} from '@syncraft/core/internal';
import {
  type Borrower,
  fromOtherRelease,
  SELECTABLE,
  type Selectable,
} from '../channels/selectable.js';
import type { Receiver, Sender } from '../channels/sides.js';

export interface TurnoutOptions extends WaitOptions {
  /** Whether to close the outputs when the inputs end, with their error if any. True by default. */
  close?: boolean | undefined;
}

function checkChannel<T>(name: string, side: unknown, method: 'send' | 'receive'): Selectable<T> {
  const { [SELECTABLE]: selectable, [method]: use, watchSize } = Object(side);
  if (use !== undefined && selectable !== undefined) return selectable;
  if (use !== undefined && watchSize !== undefined) throw fromOtherRelease(name, side);
  throw new TypeError(mismatch(name, `a channel that can ${method}`, side));
}

function checkChannels<T>(name: string, sides: readonly unknown[], method: 'send' | 'receive') {
  if (!Array.isArray(sides)) throw new TypeError(mismatch(name, 'an array of channels', sides));
  return Array.from(sides, (side, i) => checkChannel<T>(`${name}[${i}]`, side, method));
}

/**
 * Moves items without ever holding one, so that stopping at any moment loses nothing. A move has
 * three stages, and the user's code runs only in the first and the last:
 *
 * 1. The input lends its next item, and an output encodes and ranks it.
 * 2. If the item is still next, the output gets it and the input drops it.
 * 3. The output serves its waiting receivers.
 */
class Router<T> {
  moved = 0;
  /** What an input was closed with, or failed to decode with. */
  failure: { error: unknown } | undefined;
  /** The inputs that are not drained, and the outputs that are open. */
  readonly #inputs: Selectable<T>[];
  readonly #outputs: Selectable<T>[];
  readonly #signal: AbortSignal | undefined;
  #nextInput = 0;
  #nextOutput = 0;
  /** The output that got the last item. */
  #chosen: Selectable<T> | undefined;
  /** Whether stage 1 changed the input or aborted the signal. */
  #wasInterrupted = false;
  /** What an output threw for an item that it cannot carry. */
  #refusal: { error: unknown } | undefined;

  constructor(inputs: Selectable<T>[], outputs: Selectable<T>[], signal: AbortSignal | undefined) {
    this.#inputs = [...inputs];
    this.#outputs = [...outputs];
    this.#signal = signal;
  }

  get isFinished(): boolean {
    return this.#inputs.length === 0 || this.failure !== undefined;
  }

  /** Moves one item or drops one drained input. False means that it must wait. Inputs take turns. */
  step(): boolean {
    const inputs = this.#inputs;
    this.#wasInterrupted = false;
    for (let tries = inputs.length; tries > 0; tries--) {
      const index = this.#nextInput % inputs.length;
      this.#nextInput = index + 1;
      let isMoved: boolean;
      try {
        isMoved = inputs[index].lend(this.#accept);
      } catch (error) {
        if (error instanceof ClosedError) inputs.splice(index, 1);
        else this.failure = { error };
        return true;
      }
      if (isMoved) this.#chosen?.deliver();
      if (isMoved || this.#wasInterrupted) return true;
      if (this.#refusal) throw this.#refusal.error;
    }
    return false;
  }

  readonly #accept: Borrower<T> = (item, isStillNext) => {
    const outputs = this.#outputs;
    for (let tries = outputs.length; tries > 0; tries--) {
      const index = this.#nextOutput % outputs.length;
      this.#nextOutput = index + 1;
      try {
        const send = outputs[index].prepareSend(item);
        this.#wasInterrupted = !isStillNext() || this.#signal?.aborted === true;
        if (this.#wasInterrupted) break;
        if (!send()) continue;
        this.#chosen = outputs[index];
        this.moved++;
        return true;
      } catch (error) {
        if (!(error instanceof ClosedError) || outputs.length === 1) {
          this.#refusal = { error };
          break;
        }
        outputs.splice(index, 1);
        this.#nextOutput = index;
      }
    }
    return false;
  };
}

async function run<T>(router: Router<T>, channels: Selectable<T>[], options: WaitOptions) {
  const { signal } = options;
  let cancelled: { reason: unknown } | undefined;
  let hasChanged = false;
  let resume: (() => void) | undefined;
  const onChange = (): void => {
    hasChanged = true;
    resume?.();
    resume = undefined;
  };
  const cancellation = new Cancellation(options, (reason) => {
    cancelled = { reason };
    onChange();
  });
  const stops = channels.map((channel) => channel.observe(() => onChange()));
  const yieldBudget = new YieldBudget();
  try {
    while (!router.isFinished) {
      if (yieldBudget.isDue()) await yieldBudget.yield();
      if (cancelled) throw cancelled.reason;
      if (signal?.aborted) throw signal.reason;
      hasChanged = false;
      if (router.step() || hasChanged) continue;
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    }
  } finally {
    cancellation.stop();
    for (const stop of stops) stop();
  }
}

async function route<T>(
  call: string,
  inputs: readonly Receiver<T>[],
  outputs: readonly Sender<T>[],
  options: TurnoutOptions = {},
): Promise<number> {
  const from = checkChannels<T>('inputs', inputs, 'receive');
  const to = checkChannels<T>('outputs', outputs, 'send');
  if (to.length === 0) throw new RangeError('outputs must hold at least one channel, got none');
  const looped = to.findIndex((output) => from.includes(output));
  if (looped >= 0) throw new RangeError(`outputs[${looped}] must not also be an input`);
  checkWait(options);
  const toClose = checkBoolean('close', options.close ?? true) ? [...outputs] : [];
  // The first moves run on the caller's stack.
  checkStack();
  const router = new Router(from, to, options.signal);
  await run(router, [...from, ...to], labelWait(options, call));
  for (const output of toClose) output.close(router.failure?.error);
  if (router.failure) throw router.failure.error;
  return router.moved;
}

/**
 * Moves each item of any input to one output that is ready for it, until every input is drained,
 * and resolves with the number moved. Inputs take turns, and so do outputs. A closed output is left
 * out from then on.
 *
 * However it ends, each item is in an input or in an output. Cancelling it leaves the outputs open,
 * and `timeout` covers the whole call. An output's codec or `priority` function runs each time that
 * the output is tried, and the item is still in its input then.
 *
 * @throws The error that an input was closed with, what an output throws for an item that it cannot
 * carry, or `ClosedError` if an item finds every output closed.
 */
export function turnout<T>(
  inputs: readonly Receiver<T>[],
  outputs: readonly Sender<T>[],
  options?: TurnoutOptions,
): Promise<number> {
  return route('turnout', inputs, outputs, options);
}

/** `turnout` from one input: each item goes to the first output that is ready for it. */
export async function fanOut<T>(
  input: Receiver<T>,
  outputs: readonly Sender<T>[],
  options?: TurnoutOptions,
): Promise<number> {
  checkChannel('input', input, 'receive');
  return route('fanOut', [input], outputs, options);
}

/** `turnout` to one output: it gets the items of every input. */
export async function fanIn<T>(
  inputs: readonly Receiver<T>[],
  output: Sender<T>,
  options?: TurnoutOptions,
): Promise<number> {
  checkChannel('output', output, 'send');
  return route('fanIn', inputs, [output], options);
}
