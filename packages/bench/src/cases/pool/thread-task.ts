export interface Order {
  id: number;
  /** Milliseconds to keep the thread busy. */
  ms: number;
}

/** What every thread pool runs. */
export default function task({ id, ms }: Order): number {
  if (ms > 0) for (const end = performance.now() + ms; performance.now() < end; );
  return id;
}
