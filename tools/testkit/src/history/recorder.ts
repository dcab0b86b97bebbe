import { fromLiterals, toLiteral } from './literal.js';

/** One recorded call. `start` and `end` are ticks of a counter that all threads share. */
export interface Operation {
  readonly thread: number;
  readonly name: string;
  readonly args: unknown[];
  readonly start: number;
  /** `Infinity` if the call never ended. */
  end: number;
  result?: unknown;
  /** The `name` of what it threw. */
  error?: string | undefined;
  /** It timed out or was aborted, so it must have had no effect. */
  isCancelled?: boolean | undefined;
  /** It returned a promise, so its thread went on. */
  isAsync?: boolean;
}

/** Where a recorder gets its ticks and leaves its text. */
export interface Journal {
  beforeCall?(): void;
  tick(): number;
  write(text: string): void;
}

interface Guard {
  release(): unknown;
  ownerDied?: boolean;
}

type Method = (...args: unknown[]) => unknown;

const isGuard = (value: unknown): value is Guard => typeof (value as Guard)?.release === 'function';

const signalOf = (arg: unknown): AbortSignal | undefined => {
  const signal = (arg as { signal?: unknown })?.signal;
  return signal instanceof AbortSignal ? signal : undefined;
};

/** Notes the start and the end of one thread's calls. */
export class Recorder {
  readonly #thread: number;
  readonly #journal: Journal;

  constructor(thread: number, journal: Journal) {
    this.#thread = thread;
    this.#journal = journal;
  }

  /**
   * A stand-in for `target` that records each method call and property read under its name, less any
   * `Sync`. A guard is recorded as `{ ownerDied }`, and its release as `release(name, ...args)` of
   * the call that gave it.
   */
  record<T extends object>(target: T): T {
    return new Proxy(target, {
      get: (_, key) => {
        if (typeof key === 'symbol' || key === 'then') return undefined;
        const read = (): unknown => Reflect.get(target, key);
        if (!isMethod(target, key)) return this.call(key, [], read);
        const name = key.replace(/Sync$/, '');
        return (...args: unknown[]) =>
          this.#call(name, args, () => (read() as Method).apply(target, args), target);
      },
    });
  }

  /** Records whatever `run` does, blocking or async, as one operation of the model. */
  call<T>(name: string, args: unknown[], run: () => T): T {
    return this.#call(name, args, run, undefined) as T;
  }

  #call(name: string, args: unknown[], run: () => unknown, target: unknown): unknown {
    const journal = this.#journal;
    journal.beforeCall?.();
    const shown = args.map((arg) => (signalOf(arg) ? { ...(arg as object), signal: true } : arg));
    const head = `"${name}",${this.#thread},${toLiteral(shown)}`;
    const start = journal.tick();
    journal.write(`[${start},${head}],`);
    const returned = (value: unknown): unknown => {
      const end = journal.tick();
      const result = isGuard(value) ? { ownerDied: value.ownerDied } : value;
      journal.write(`[${start},${end},${toLiteral(value === target ? undefined : result)}],`);
      return isGuard(value) ? this.#recordRelease(value, [name, ...shown]) : value;
    };
    const threw = (error: unknown): never => {
      const type = String((error as Error)?.name);
      const isAborted = args.some(
        (arg) => signalOf(arg)?.aborted && signalOf(arg)?.reason === error,
      );
      const isCancelled = isAborted || type === 'TimeoutError';
      journal.write(`[${start},${journal.tick()},undefined,${toLiteral(type)},${isCancelled}],`);
      throw error;
    };
    let value: unknown;
    try {
      value = run();
    } catch (error) {
      threw(error);
    }
    if (!(value instanceof Promise)) return returned(value);
    journal.write(`[${start}],`);
    return value.then(returned, threw);
  }

  #recordRelease(guard: Guard, args: unknown[]): Guard {
    const release = (): void => this.call('release', args, () => void guard.release());
    return new Proxy(guard, {
      get(_, key) {
        if (key === 'release' || key === Symbol.dispose) return release;
        const value = Reflect.get(guard, key);
        return typeof value === 'function' ? value.bind(guard) : value;
      },
      set: (_, key, value) => Reflect.set(guard, key, value),
    });
  }
}

/** Looks without running a getter, which may take steps of its own. */
function isMethod(target: object, key: string): boolean {
  for (let owner = target; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const found = Object.getOwnPropertyDescriptor(owner, key);
    if (found) return typeof found.value === 'function';
  }
  throw new TypeError(`The recorded object has no member "${key}"`);
}

/** A recorder for a free-running thread. All threads pass the same shared `clock`, of one word. */
export class History extends Recorder {
  readonly #lines: string[];

  constructor(thread: number, clock: Int32Array) {
    const lines: string[] = [];
    super(thread, { tick: () => Atomics.add(clock, 0, 1), write: (text) => lines.push(text) });
    this.#lines = lines;
  }

  /** What to hand to `assertLinearizable`. */
  get text(): string {
    return this.#lines.join('');
  }
}

type Entry =
  | [startOfAsyncCall: number]
  | [start: number, name: string, thread: number, args: unknown[]]
  | [start: number, end: number, result: unknown, error?: string, isCancelled?: boolean];

/** The operations in recorded text, by start. */
export function parseHistory(text: string): Operation[] {
  const operations = new Map<number, Operation>();
  for (const entry of fromLiterals<Entry>(text)) {
    if (entry.length === 1) {
      (operations.get(entry[0]) as Operation).isAsync = true;
    } else if (typeof entry[1] === 'string') {
      const [start, name, thread, args] = entry as [number, string, number, unknown[]];
      operations.set(start, { thread, name, args, start, end: Infinity });
    } else {
      const [start, end, result, error, isCancelled] = entry;
      Object.assign(operations.get(start) as Operation, { end, result, error, isCancelled });
    }
  }
  return [...operations.values()].sort((a, b) => a.start - b.start);
}
