import type { CodecFor, CodecForm, CodecSpec, CodecValue } from '@syncraft/codec';
import { createStore } from '@syncraft/codec/internal';
import type { Handle } from '@syncraft/core';
import {
  ATTACH,
  Attachment,
  checkJSON,
  checkObject,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { StackStore } from './stack-store.js';
import { StoredContainer } from './stored-container.js';

// A `ValueStore` whose blocks form a chain (stack-store.ts). The codec package's value-store.ts has
// the path of a push, and the reason why a death tears nothing. Threads wait only for its lock.
const LAYOUT = { kind: 'SharedStack', version: 2 } as const;

export interface SharedStackOptions<T = unknown, S = CodecFor<T>> {
  /** The codec of the items; `'any'` by default. */
  value?: S | undefined;
  /** The most shared memory that the stack may grow to: 256 MiB by default, 1 GiB at most. */
  maxBytes?: number | undefined;
}

export interface SharedStackHandle<T = unknown> extends Handle<'SharedStack'> {
  readonly value: CodecForm;
  /** Carries the item type; never set. */
  readonly item?: T;
}

class SharedStack<T = unknown> extends StoredContainer<T> {
  /** Pass it to `SharedStack.from` in another thread. */
  readonly handle: SharedStackHandle<T>;
  readonly #store: StackStore<T>;
  readonly #value: unknown;

  constructor(options: SharedStackOptions<T, unknown> = {}, attached?: { value?: unknown }) {
    const handle = options instanceof Attachment ? options.handle : createStore(LAYOUT, options);
    const store = new StackStore<T>(handle, (attached ?? options).value);
    super(store);
    this.handle = handle;
    this.#store = store;
    this.#value = (attached ?? options).value;
    warnUnknownOptions(
      'SharedStack',
      attached ?? options,
      attached ? ['value'] : ['value', 'maxBytes'],
    );
  }

  static from<T>(handle: SharedStackHandle<T>, options: { value?: unknown } = {}): SharedStack<T> {
    const attachment = new Attachment(LAYOUT, handle) as never;
    return new SharedStack(attachment, checkObject('options', options));
  }

  static fromJSON<T>(json: readonly T[], options?: SharedStackOptions<T, unknown>): SharedStack<T> {
    const stack = new SharedStack<T>(options);
    stack.pushMany(checkJSON(json));
    return stack;
  }

  /** Removes and returns the newest item, or returns `ifEmpty`. */
  pop(): T | undefined;
  pop<E>(ifEmpty: E): T | E;
  pop(ifEmpty?: unknown): unknown {
    return this.#store.pop(ifEmpty);
  }

  /** Removes and returns up to `max` items under one lock, newest first; by default, all. */
  popMany(max = Infinity): T[] {
    return this.#store.popMany(max);
  }

  /** The items with the top last, as in an array that is used as a stack. */
  toArray(): T[] {
    return this.#store.toArray().reverse();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedStack';
  }

  /** @internal */
  [ATTACH](handle: SharedStackHandle<T>): SharedStack<T> {
    return SharedStack.from(handle, { value: this.#value });
  }
}

interface SharedStackConstructor {
  new <const S extends CodecSpec>(
    options: SharedStackOptions<CodecValue<S>, S> & { value: S },
  ): SharedStack<CodecValue<S>>;
  new <T = unknown>(options?: SharedStackOptions<T>): SharedStack<T>;
  /** Attaches to another thread's stack. A custom codec must be passed again. */
  from<T>(handle: SharedStackHandle<T>, options?: { value?: CodecFor<T> }): SharedStack<T>;
  /** Opens parsed `toJSON` output as a new stack. */
  fromJSON<T>(json: readonly T[], options?: SharedStackOptions<T>): SharedStack<T>;
  readonly prototype: SharedStack<unknown>;
}

/**
 * A growing last-in-first-out stack for threads.
 *
 * Each call but `size` holds a lock for a moment, and blocks while another thread has it. The main
 * thread gives up after 5 s with `TimeoutError`; `withLock` waits without blocking. A worker waits
 * without limit, so one that must recover others should use `withLock`.
 *
 * @class
 */
const Typed = SharedStack as SharedStackConstructor;
type Typed<T = unknown> = SharedStack<T>;

export { Typed as SharedStack };
