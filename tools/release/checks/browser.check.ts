import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../src/packages.js';

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

let browser: Browser;
let server: Server;

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: ['page.ts', 'web-worker.ts'].map((name) =>
      join(import.meta.dirname, 'portable', name),
    ),
    bundle: true,
    write: false,
    outdir: '/',
    format: 'esm',
    platform: 'browser',
    tsconfigRaw: {},
  });
  const scripts = new Map(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));
  server = createServer((request, response) => {
    const script = scripts.get(request.url.split('?')[0]);
    response.writeHead(200, {
      'Content-Type': script ? 'text/javascript' : 'text/html',
      'Content-Security-Policy': "default-src 'self'",
      ...(request.url === '/not-isolated' ? {} : ISOLATION),
    });
    response.end(script ?? '<!doctype html><script type="module" src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? String(execFileSync('which', ['chromium'])).trim(),
    args: ['--disable-gpu', '--disable-quic'],
  });
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function open(url) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(new URL(url, `http://127.0.0.1:${server.address().port}`).href);
  return page;
}

describe.each(['/', '/?no-wait-async'])('an isolated page at %s, with eval forbidden', (path) => {
  test('shares each family with Web Workers', async () => {
    const page = await open(path);
    expect(await page.evaluate('checks.evalFailure')).toContain('EvalError');
    expect(await page.evaluate('typeof Atomics.waitAsync')).toBe(
      path === '/' ? 'function' : 'undefined',
    );
    expect(await page.evaluate('checks.families()')).toEqual([
      'locks',
      'atomic',
      'queues',
      'maps',
      'heap',
      'pool',
    ]);
  });

  test('recovers a terminated Web Worker, once it has really stopped', async () => {
    expect(await (await open(path)).evaluate('checks.recovery()')).toEqual(['recovery']);
  });
});

test('every blocking call on the main thread names the cure, and changes nothing', async () => {
  const calls = await (await open('/')).evaluate('checks.blockingCalls()');
  expect(calls.length).toBeGreaterThan(30);
  expect(
    calls.filter(({ error, isChanged }) => isChanged || !error.includes('without "Sync"')),
  ).toEqual([]);
});

test('without isolation every shared type names the cure, and in-thread types work', async () => {
  const page = await open('/not-isolated');
  const errors = Object.entries(await page.evaluate('checks.constructors()'));
  expect(errors.length).toBeGreaterThan(30);
  expect(errors.filter(([, error]) => !error.includes('Cross-Origin-Embedder-Policy'))).toEqual([]);
  expect(await page.evaluate('checks.inThread()')).toBe('works');
});

test('the Mandelbrot example paints every tile, also after a zoom', async () => {
  const example = spawn(process.execPath, [join(ROOT, 'examples/dist/mandelbrot/serve.js'), '0']);
  onTestFinished(() => void example.kill());
  const [line] = await once(example.stdout, 'data');
  const page = await open(String(line).match(/http\S+/)[0]);
  const picture = async (zoom) => {
    await page
      .getByText(new RegExp(`^Zoom ${zoom}×: 240 of 240 tiles`))
      .waitFor({ timeout: 120_000 });
    return page.evaluate(() => {
      const { data } = document
        .querySelector('canvas')
        .getContext('2d')
        .getImageData(0, 0, 960, 576);
      const pixels = new Uint32Array(data.buffer);
      return {
        blank: pixels.filter((pixel) => pixel === 0).length,
        colours: new Set(pixels).size,
        sum: pixels.reduce((a, b) => a + b, 0),
      };
    });
  };
  const first = await picture(1);
  expect(first.blank).toBe(0);
  expect(first.colours).toBeGreaterThan(200);
  await page.locator('canvas').click({ position: { x: 450, y: 260 } });
  expect((await picture(4)).sum).not.toBe(first.sum);
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});
