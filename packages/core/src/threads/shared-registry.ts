import { builtinModule } from './builtins.js';
import type { Handle } from './region.js';
import { threadId } from './thread.js';

/*
 * The names that `shared` knows. Under Node, Bun and Deno they travel as environment data, which
 * every worker inherits from the thread that starts it, whatever pool it belongs to. A Web Worker
 * inherits nothing, so its pool sends `sharedHandles()` and the worker adopts them.
 */
const ENVIRONMENT_KEY = 'syncraft.shared';
/** Where the registry is kept, so that every installed copy of this package uses the same one. */
const REGISTRY = Symbol.for('syncraft.shared');

/** A declared object, as plain data. */
export interface Declaration {
  readonly handle: Handle;
  readonly signature: string;
  /** The thread that made the object. */
  readonly threadId: number;
}

export type SharedHandles = readonly (readonly [name: string, declaration: Declaration])[];

export interface Registry {
  /** The objects that this thread has made or attached to. */
  readonly objects: Map<string, { readonly object: object; readonly declaration: Declaration }>;
  /** Every name that this thread has made or inherited. */
  readonly declarations: Map<string, Declaration>;
  /** The workers whose exit is watched already. */
  readonly watched: WeakSet<object>;
  /** The threads that made the objects. */
  readonly makers: Set<number>;
  /** Ports that stay open while this thread lives, so that the makers learn of its end. */
  readonly exitPorts: object[];
  isRoot: boolean;
}

export function registry(): Registry {
  const realm = globalThis as { [REGISTRY]?: Registry };
  const threads = builtinModule('node:worker_threads');
  const found = threads?.getEnvironmentData(ENVIRONMENT_KEY) as SharedHandles | undefined;
  realm[REGISTRY] ??= {
    objects: new Map(),
    // A test runner gives each file a new realm in the same thread, and each starts afresh.
    declarations: new Map(found?.filter(([, declared]) => declared.threadId !== threadId)),
    watched: new WeakSet(),
    makers: new Set(),
    exitPorts: [],
    isRoot: threads?.isMainThread ?? (threadId === 0 || 'document' in globalThis),
  };
  return realm[REGISTRY];
}

export function inherited(name: string): Declaration | undefined {
  return registry().declarations.get(name);
}

/** Hands the name to every worker that this thread starts from now on. */
export function publish(name: string, declaration: Declaration): void {
  registry().declarations.set(name, declaration);
  builtinModule('node:worker_threads')?.setEnvironmentData(ENVIRONMENT_KEY, sharedHandles());
}

/** For a pool of Web Workers: what to post to a new worker, for `adoptSharedHandles`. */
export function sharedHandles(): SharedHandles {
  return [...registry().declarations];
}

/** For a pool's worker, before it loads the user's module. */
export function adoptSharedHandles(handles: SharedHandles): void {
  for (const [name, declaration] of handles) publish(name, declaration);
}
