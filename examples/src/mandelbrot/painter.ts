import { SharedMap } from '@syncraft/maps';
import { shared, type ThreadContext } from '@syncraft/pool';

export const TILE = 48;
const MAX_ITERATIONS = 2000;

/** The iterations that each worker has computed. The page and the workers all see this one map. */
export const effort = shared('effort', () => new SharedMap({ key: 'int32', value: 'float64' }));

/** How many steps z² + c takes to escape, smoothed so that the colours show no bands. */
function escapeTime(re: number, im: number): number {
  let [x, y] = [0, 0];
  for (let n = 0; n < MAX_ITERATIONS; n++) {
    const size = x * x + y * y;
    if (size > 256) return n + 2 - Math.log2(Math.log2(size));
    const next = x * x - y * y + re;
    y = 2 * x * y + im;
    x = next;
  }
  return MAX_ITERATIONS;
}

/** Paints the tile whose first pixel is at `re` and `im`, with `step` between two pixels. */
export function paint(
  { re, im, step }: { re: number; im: number; step: number },
  { workerId }: ThreadContext,
) {
  const pixels = new Uint8ClampedArray(4 * TILE * TILE);
  let iterations = 0;
  for (let i = 0; i < TILE * TILE; i++) {
    const time = escapeTime(re + (i % TILE) * step, im + Math.floor(i / TILE) * step);
    for (let channel = 0; channel < 3; channel++) {
      const wave = 0.5 - 0.5 * Math.cos(Math.sqrt(Math.max(time, 0)) * 0.75 - 1.2 + channel * 0.55);
      pixels[4 * i + channel] = time === MAX_ITERATIONS ? 0 : 255 * wave;
    }
    pixels[4 * i + 3] = 255;
    iterations += time;
  }
  effort.add(workerId, iterations);
  return { pixels, workerId };
}
