/** Buckets for each doubling of the time: neighbours differ by about 2%. */
const RESOLUTION = 32;
/** Enough for 2^40 ns, which is 18 minutes. */
const BUCKETS = 40 * RESOLUTION;

/** One thread's latency samples. It is shared so that the main thread can read it afterwards. */
export function createHistogram(): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(BUCKETS * Uint32Array.BYTES_PER_ELEMENT));
}

export function record(histogram: Uint32Array, ms: number): void {
  const bucket = Math.round(Math.log2(Math.max(ms * 1e6, 1)) * RESOLUTION);
  histogram[Math.min(bucket, BUCKETS - 1)]++;
}

/** The time in ns that this fraction of all samples stays within, if there are any. */
export function percentile(histograms: Uint32Array[], fraction: number): number | undefined {
  const counts = Array.from({ length: BUCKETS }, (_, bucket) =>
    histograms.reduce((total, histogram) => total + histogram[bucket], 0),
  );
  let rank = Math.ceil(counts.reduce((total, count) => total + count) * fraction);
  if (rank === 0) return undefined;
  for (let bucket = 0; ; bucket++) {
    rank -= counts[bucket];
    if (rank <= 0) return 2 ** (bucket / RESOLUTION);
  }
}
