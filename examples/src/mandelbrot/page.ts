import { Mutex } from '@syncraft/locks';
import { ThreadGroup } from '@syncraft/pool';
import { effort, TILE } from './painter.js';

const COLOURS = ['#ff6b6b', '#ffd93d', '#6bff95', '#ff8bf5'];
const WIDTH = 960;
const HEIGHT = 576;
const TILES = (WIDTH / TILE) * (HEIGHT / TILE);
const FIRST_VIEW = { re: -0.6, im: 0, step: 4 / WIDTH };
const ZOOM = 4;

const group = new ThreadGroup({
  worker: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  size: COLOURS.length,
});
const { paint } = group.tasks<typeof import('./painter.js')>();

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const status = document.querySelector('output') as HTMLOutputElement;
const context = Object.assign(canvas, { width: WIDTH, height: HEIGHT }).getContext(
  '2d',
) as CanvasRenderingContext2D;

const labels = COLOURS.map((color) => {
  const label = document.createElement('li');
  label.style.color = color;
  document.querySelector('ul')?.append(label);
  return label;
});

async function drawTile(tile: number, { re, im, step }: typeof FIRST_VIEW): Promise<void> {
  const left = (tile * TILE) % WIDTH;
  const top = Math.floor((tile * TILE) / WIDTH) * TILE;
  const [x, y] = [left - WIDTH / 2, top - HEIGHT / 2];
  // The tiles in the middle come first.
  const priority = -Math.hypot(x + TILE / 2, y + TILE / 2);
  const corner = { re: re + x * step, im: im + y * step, step };
  const { pixels, workerId } = await paint(corner, { priority });
  context.putImageData(new ImageData(pixels, TILE), left, top);
  context.fillStyle = COLOURS[workerId];
  context.fillRect(left + 2, top + 2, 4, 4);
  const millions = (effort.get(workerId) ?? 0) / 1e6;
  labels[workerId].textContent = `Worker ${workerId + 1}: ${millions.toFixed(1)} M iterations`;
}

async function render(view: typeof FIRST_VIEW): Promise<void> {
  const start = performance.now();
  const zoom = FIRST_VIEW.step / view.step;
  let done = 0;
  effort.clear();
  await Promise.all(
    Array.from({ length: TILES }, async (_, tile) => {
      await drawTile(tile, view);
      status.value = `Zoom ${zoom}×: ${++done} of ${TILES} tiles in ${Math.round(performance.now() - start)} ms`;
    }),
  );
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
