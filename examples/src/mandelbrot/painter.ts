import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import { HEIGHT, type Start, TILE, WIDTH } from './shared.js';

const MAX_ITERATIONS = 2000;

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

self.onmessage = ({ data }: MessageEvent<Start>) => {
  const { pixels, painter } = data;
  const tiles = SharedChannel.from(data.tiles);
  const painted = SharedChannel.from(data.painted);
  const effort = SharedMap.from(data.effort);

  for (;;) {
    // A worker may block. It uses no CPU until a tile comes.
    const { left, top, re, im, step } = tiles.receiveSync();
    let iterations = 0;
    for (let y = top; y < top + TILE; y++) {
      for (let x = left; x < left + TILE; x++) {
        const time = escapeTime(re + (x - WIDTH / 2) * step, im + (y - HEIGHT / 2) * step);
        const at = 4 * (y * WIDTH + x);
        for (let channel = 0; channel < 3; channel++) {
          const wave =
            0.5 - 0.5 * Math.cos(Math.sqrt(Math.max(time, 0)) * 0.75 - 1.2 + channel * 0.55);
          pixels[at + channel] = time === MAX_ITERATIONS ? 0 : 255 * wave;
        }
        pixels[at + 3] = 255;
        iterations += time;
      }
    }
    effort.add(painter, iterations);
    painted.sendSync({ left, top, painter });
  }
};
