import { builtinName, INSPECT, type InspectArguments } from '@syncraft/core/internal';

/** `T`, read-only at every depth. */
export type ReadonlyView<T> = T extends (...args: never[]) => unknown
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<ReadonlyView<K>, ReadonlyView<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<ReadonlyView<V>>
      : { readonly [K in keyof T]: ReadonlyView<T[K]> };

type Method = (...args: unknown[]) => unknown;

/** The methods by which a built-in collection, date or buffer changes. */
const MUTATOR =
  /^(set|write|swap|transfer|getOrInsert)|^(add|delete|clear|fill|sort|reverse|copyWithin|resize|grow)$/;
const CONTAINER = /^((Weak)?(Map|Set)|Date|(Shared)?ArrayBuffer)$/;
/** Array methods that compare by identity, and so must see the real elements. */
const SEARCH = /^(includes|indexOf|lastIndexOf)$/;
/** In a class's source: the use of a private name, or native code. */
const HIDDEN_STATE = /\.#[\p{ID_Start}_$]|#[\p{ID_Continue}$]+\s+in\b|\[native code\]/u;
/** `this` used as a key, as compiled private names do. The calls listed only set or pass it on. */
const KEYED_BY_THIS =
  /(?<!\.(?:assign|definePropert(?:y|ies)|bind|call|apply)|__publicField\d*|_defineProperty)\(this\s*,/;

const views = new WeakMap<object, object>();
const originals = new WeakMap<object, object>();
const opaquePrototypes = new WeakMap<object, boolean>();

/** A live view that throws `TypeError` on any change. One object always has the same view. */
export function readonlyView<T>(value: T): ReadonlyView<T> {
  if (typeof value !== 'object' || value === null || originals.has(value)) {
    return value as ReadonlyView<T>;
  }
  let view = views.get(value);
  if (view === undefined) {
    // A stand-in is the target, as a proxy may not give views of a frozen target's properties.
    const standIn = Object.setPrototypeOf(Array.isArray(value) ? [] : {}, PRINTABLE);
    view = new Proxy(standIn, new ViewHandler(value)) as object;
    views.set(value, view);
    originals.set(view, value);
  }
  return view as ReadonlyView<T>;
}

/** The object behind a view, and any other value as it is. */
export function original<T>(value: T): T {
  return (originals.get(value as object) as T | undefined) ?? value;
}

/** Node prints a proxy's target without calling its traps. */
const PRINTABLE = {
  [INSPECT](...[depth, options, inspect]: InspectArguments): string {
    return inspect(original(this), { ...options, depth });
  },
};

class ViewHandler implements ProxyHandler<object> {
  readonly #real: object;
  readonly #isOpaque: boolean;

  constructor(real: object) {
    this.#real = real;
    this.#isOpaque = !Array.isArray(real) && isOpaque(Object.getPrototypeOf(real));
  }

  get(_: object, key: string | symbol, view: object): unknown {
    const real = this.#real;
    const value = Reflect.get(real, key, this.#isOpaque ? real : view);
    if (typeof value !== 'function' || key === 'constructor') return readonlyView(value);
    const name = String(key);
    if (MUTATOR.test(name) && isBuiltInContainer(real)) return () => refuse(`call ${name}`);
    if (!this.#isOpaque && !(Array.isArray(real) && SEARCH.test(name))) return value;
    const pass = Array.isArray(real) || name === 'has' || name === 'get' ? original : passIn;
    return (...args: unknown[]) => readonlyView((value as Method).apply(real, args.map(pass)));
  }

  getOwnPropertyDescriptor(_: object, key: string | symbol): PropertyDescriptor | undefined {
    const real = this.#real;
    const found = Reflect.getOwnPropertyDescriptor(real, key);
    if (found === undefined) return undefined;
    if (Array.isArray(real) && key === 'length') return { ...found, writable: true };
    const get = (): unknown => Reflect.get(readonlyView(real), key);
    return { get, enumerable: found.enumerable, configurable: true };
  }

  has(_: object, key: string | symbol): boolean {
    return key in this.#real;
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.#real);
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.#real);
  }

  set(_: object, key: string | symbol): never {
    return refuse(`set ${String(key)}`);
  }

  defineProperty(_: object, key: string | symbol): never {
    return refuse(`define ${String(key)}`);
  }

  deleteProperty(_: object, key: string | symbol): never {
    return refuse(`delete ${String(key)}`);
  }

  setPrototypeOf(): never {
    return refuse('change the prototype');
  }

  preventExtensions(): never {
    return refuse('freeze or seal');
  }
}

function refuse(action: string): never {
  throw new TypeError(`Cannot ${action} through a read-only view: make the change in withWrite()`);
}

/** An argument for a method of the real object. A callback, as for `forEach`, receives views. */
function passIn(argument: unknown): unknown {
  if (typeof argument !== 'function') return original(argument);
  return function (this: unknown, ...args: unknown[]): unknown {
    return argument.apply(this, args.map(readonlyView));
  };
}

/** By the names of its native classes, as one from another realm is no instance of this realm's. */
function isBuiltInContainer(value: object): boolean {
  for (let at = Object.getPrototypeOf(value); at !== null; at = Object.getPrototypeOf(at)) {
    if (CONTAINER.test(builtinName(at))) return true;
  }
  return ArrayBuffer.isView(value);
}

/**
 * Whether methods must run on the real object, because a proxy has none of its private fields or
 * native slots. All other methods run on the view, and so cannot write.
 */
function isOpaque(prototype: object | null): boolean {
  const parent = prototype && Object.getPrototypeOf(prototype);
  if (prototype === null || parent === null) return false;
  let opaque = opaquePrototypes.get(prototype);
  if (opaque === undefined) {
    const type = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    opaque = typeof type !== 'function' || hidesState(type) || isOpaque(parent);
    opaquePrototypes.set(prototype, opaque);
  }
  return opaque;
}

function hidesState(type: Method): boolean {
  const source = Function.prototype.toString.call(type);
  return HIDDEN_STATE.test(source) || KEYED_BY_THIS.test(source);
}
