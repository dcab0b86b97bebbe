/**
 * The `{ signal }` that a callback receives. The signal is made on first use, since one costs more than
 * a quick callback. It is an own property, so that `{ ...context, timeout }` keeps it.
 */
export class SignalContext {
  declare readonly signal: AbortSignal;
  #controller: AbortController | undefined;

  /** One getter for all, as an object literal with its own is several times slower to make. */
  static readonly #property = {
    enumerable: true,
    get(this: SignalContext): AbortSignal {
      return SignalContext.controllerOf(this).signal;
    },
  };

  constructor() {
    Object.defineProperty(this, 'signal', SignalContext.#property);
  }

  /** Static, so that it is not on the object that the callback sees. */
  static controllerOf(context: SignalContext): AbortController {
    context.#controller ??= new AbortController();
    return context.#controller;
  }
}
