import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  Cancellation,
  checkBoolean,
  checkWait,
  mismatch,
  YieldBudget,
} from '@syncraft/core/internal';
import { PORT, type Port } from '../channels/port.js';
import type { Receiver, Sender } from '../channels/sides.js';

export interface TurnoutOptions extends WaitOptions {
  /** Whether to close the outputs when the inputs end, with their error if any. True by default. */
  close?: boolean | undefined;
}

function portOf<T>(name: string, side: unknown, method: 'send' | 'receive'): Port<T> {
  const { [PORT]: port, [method]: use } = Object(side);
  if (port !== undefined && use !== undefined) return port;
  throw new TypeError(mismatch(name, `a channel that can ${method}`, side));
}

function portsOf<T>(name: string, sides: readonly unknown[], method: 'send' | 'receive') {
  if (!Array.isArray(sides)) throw new TypeError(mismatch(name, 'an array of channels', sides));
  return Array.from(sides, (side, i) => portOf<T>(`${name}[${i}]`, side, method));
}

/**
 * Moves items without ever holding one: an item leaves its input only in the step in which an
 * output accepts it. That is why stopping at any moment loses nothing.
 */
class Mover<T> {
  moved = 0;
  /** What an input was closed with, or failed to decode with. */
  failure: { error: unknown } | undefined;
  /** The inputs that are not drained, and the outputs that are open. */
  readonly #inputs: Port<T>[];
  readonly #outputs: Port<T>[];
  #nextInput = 0;
  #nextOutput = 0;
  /** What an output threw for an item that it cannot carry. */
  #refusal: { error: unknown } | undefined;

  constructor(inputs: Port<T>[], outputs: Port<T>[]) {
    this.#inputs = [...inputs];
    this.#outputs = [...outputs];
  }

  get isFinished(): boolean {
    return this.#inputs.length === 0 || this.failure !== undefined;
  }

  /** Moves one item or drops one drained input, and says whether it did. Inputs take turns. */
  step(): boolean {
    const inputs = this.#inputs;
    for (let tries = inputs.length; tries > 0; tries--) {
      const index = this.#nextInput % inputs.length;
      this.#nextInput = index + 1;
      try {
        if (inputs[index].lend(this.#accept)) return true;
      } catch (error) {
        if (error instanceof ClosedError) inputs.splice(index, 1);
        else this.failure = { error };
        return true;
      }
      if (this.#refusal) throw this.#refusal.error;
    }
    return false;
  }

  readonly #accept = (item: T): boolean => {
    const outputs = this.#outputs;
    for (let tries = outputs.length; tries > 0; tries--) {
      const index = this.#nextOutput % outputs.length;
      this.#nextOutput = index + 1;
      try {
        if (!outputs[index].offer(item)) continue;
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

async function run<T>(mover: Mover<T>, ports: Port<T>[], options: WaitOptions): Promise<void> {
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
  const stops = ports.map((port) => port.observe(() => onChange()));
  const yieldBudget = new YieldBudget();
  try {
    while (!mover.isFinished) {
      if (yieldBudget.isDue()) await yieldBudget.yield();
      if (cancelled) throw cancelled.reason;
      hasChanged = false;
      if (mover.step() || hasChanged) continue;
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    }
  } finally {
    cancellation.stop();
    for (const stop of stops) stop();
  }
}

/**
 * Moves each item of any input to one output that is ready for it, until every input is drained,
 * and resolves with the number moved. Inputs take turns, and so do outputs. A closed output is left
 * out from then on.
 *
 * However it ends, each item is in an input or in an output. Cancelling it leaves the outputs open,
 * and `timeout` covers the whole call.
 *
 * @throws The error that an input was closed with, what an output throws for an item that it cannot
 * carry, or `ClosedError` if an item finds every output closed.
 */
export async function turnout<T>(
  inputs: readonly Receiver<T>[],
  outputs: readonly Sender<T>[],
  options: TurnoutOptions = {},
): Promise<number> {
  const from = portsOf<T>('inputs', inputs, 'receive');
  const to = portsOf<T>('outputs', outputs, 'send');
  if (to.length === 0) throw new RangeError('outputs must hold at least one channel, got none');
  const looped = to.findIndex((port) => from.includes(port));
  if (looped >= 0) throw new RangeError(`outputs[${looped}] must not also be an input`);
  checkWait(options);
  const toClose = checkBoolean('close', options.close ?? true) ? [...outputs] : [];
  const mover = new Mover(from, to);
  await run(mover, [...from, ...to], options);
  for (const output of toClose) output.close(mover.failure?.error);
  if (mover.failure) throw mover.failure.error;
  return mover.moved;
}

/** `turnout` from one input: each item goes to the first output that is ready for it. */
export async function fanOut<T>(
  input: Receiver<T>,
  outputs: readonly Sender<T>[],
  options?: TurnoutOptions,
): Promise<number> {
  portOf('input', input, 'receive');
  return turnout([input], outputs, options);
}

/** `turnout` to one output: it gets the items of every input. */
export async function fanIn<T>(
  inputs: readonly Receiver<T>[],
  output: Sender<T>,
  options?: TurnoutOptions,
): Promise<number> {
  portOf('output', output, 'send');
  return turnout(inputs, [output], options);
}
