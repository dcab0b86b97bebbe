/** What the holder of a priority mutex can learn about those who wait. */
export interface Preemptible<P = number> {
  /** Aborts once a more urgent caller waits. The holder keeps the lock until it releases it. */
  readonly signal: AbortSignal;
  /** The priority of the most urgent waiter, while it outranks this holder. */
  readonly urgentPriority: P | undefined;
}

export function preempt(controller: AbortController): void {
  if (controller.signal.aborted) return;
  controller.abort(new DOMException('A more urgent caller waits for the lock', 'AbortError'));
}
