import { Mutex } from '@syncraft/locks';
import { createShared, HEIGHT, type Start, TILE, TILES, WIDTH } from './shared.js';

const COLOURS = ['#ff6b6b', '#ffd93d', '#6bff95', '#ff8bf5'];
const FIRST_VIEW = { re: -0.6, im: 0, step: 4 / WIDTH };
const ZOOM = 4;

const { tiles, painted, effort } = createShared();
const pixels = new Uint8ClampedArray(new SharedArrayBuffer(4 * WIDTH * HEIGHT));
const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const status = document.querySelector('output') as HTMLOutputElement;
const context = Object.assign(canvas, { width: WIDTH, height: HEIGHT }).getContext(
  '2d',
) as CanvasRenderingContext2D;

const labels = COLOURS.map((color, painter) => {
  const handles = { tiles: tiles.handle, painted: painted.handle, effort: effort.handle };
  new Worker('painter.js', { type: 'module' }).postMessage({
    ...handles,
    pixels,
    painter,
  } satisfies Start);
  const label = document.createElement('li');
  label.style.color = color;
  document.querySelector('ul')?.append(label);
  return label;
});

function draw(left: number, top: number, painter: number): void {
  // ImageData cannot use shared memory, so the tile is copied.
  const image = new ImageData(TILE, TILE);
  for (let row = 0; row < TILE; row++) {
    const start = 4 * ((top + row) * WIDTH + left);
    image.data.set(pixels.subarray(start, start + 4 * TILE), 4 * TILE * row);
  }
  context.putImageData(image, left, top);
  context.fillStyle = COLOURS[painter];
  context.fillRect(left + 2, top + 2, 4, 4);
  const millions = (effort.get(painter) ?? 0) / 1e6;
  labels[painter].textContent = `Worker ${painter + 1}: ${millions.toFixed(1)} M iterations`;
}

async function render(view: typeof FIRST_VIEW): Promise<void> {
  const start = performance.now();
  const zoom = FIRST_VIEW.step / view.step;
  const columns = WIDTH / TILE;
  effort.clear();
  // The page may not block, so it awaits the same channels that the workers block on.
  const sending = tiles.sendMany(
    Array.from({ length: TILES }, (_, i) => ({
      left: (i % columns) * TILE,
      top: Math.floor(i / columns) * TILE,
      ...view,
    })),
  );
  for (let done = 1; done <= TILES; done++) {
    const { left, top, painter } = await painted.receive();
    draw(left, top, painter);
    status.value = `Zoom ${zoom}×: ${done} of ${TILES} tiles in ${Math.round(performance.now() - start)} ms`;
  }
  await sending;
}

// One picture at a time: a click during a render waits for its turn.
const view = new Mutex(FIRST_VIEW);
view.withLock(({ value }) => render(value));

canvas.onclick = ({ offsetX, offsetY, shiftKey }) =>
  view.withLock((guard) => {
    const { re, im, step } = guard.value;
    const scale = (step * WIDTH) / canvas.clientWidth;
    guard.value = {
      re: re + (offsetX - canvas.clientWidth / 2) * scale,
      im: im + (offsetY - canvas.clientHeight / 2) * scale,
      step: shiftKey ? step * ZOOM : step / ZOOM,
    };
    return render(guard.value);
  });
