import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../src/packages.js';
import { BROWSERS, launchChromium, visit } from './browsers.js';
import { buildPortable, FAMILIES } from './portable/build.js';
import { createProject } from './project.js';

const project = createProject();

beforeAll(async () => {
  await project.unpackTarballs();
  await buildPortable(project, ['page', 'web-worker', 'group-worker'], { splitting: true });
  await buildPortable(project, ['worklet']);
  project.write('index.html', '<!doctype html><script type="module" src="/page.js"></script>');
});

describe.each(Object.keys(BROWSERS))('%s', (browser) => {
  let isolated: object;
  let polling: object;
  let notIsolated: object;

  beforeAll(async () => {
    const pages = ['/', '/?no-wait-async', '/not-isolated'];
    [isolated, polling, notIsolated] = await visit(browser, project.path, pages);
  });

  test('shares each family with Web Workers, with eval forbidden', () => {
    expect(isolated.evalFailure).toContain('EvalError');
    expect(isolated.families).toEqual(FAMILIES);
  });

  test('recovers a terminated Web Worker, once it has really stopped', () => {
    expect(isolated.recovery).toEqual(['recovery']);
  });

  test('does both without Atomics.waitAsync', () => {
    const { waitAsync, families, recovery } = polling;
    expect([waitAsync, families, recovery]).toEqual(['undefined', FAMILIES, ['recovery']]);
  });

  test('runs a ThreadGroup on Web Workers, with shared()', () => {
    expect(isolated.threadGroup).toEqual(['ThreadGroup']);
  });

  test('carries text, bytes and documents through an audio worklet', () => {
    expect(isolated.audioWorklet).toEqual(['string', 'bytes', 'any']);
  });

  test('every blocking call on the main thread names the cure, and changes nothing', () => {
    const calls = isolated.blockingCalls;
    expect(calls).toBeInstanceOf(Array);
    expect(calls.length).toBeGreaterThan(30);
    expect(
      calls.filter(({ error, isChanged }) => isChanged || !error.includes('without "Sync"')),
    ).toEqual([]);
  });

  test('in-thread types work without isolation', () => {
    expect(notIsolated.inThread).toBe('works');
  });

  // The switch that gives WebKitGTK shared memory gives it to every page.
  test.skipIf(browser === 'WebKit')('without isolation every shared type names the cure', () => {
    const errors = notIsolated.constructors;
    expect(errors.length).toBeGreaterThan(30);
    expect(errors.filter(([, error]) => !error.includes('Cross-Origin-Embedder-Policy'))).toEqual(
      [],
    );
  });

  test('no page has an uncaught error', () => {
    expect([isolated, polling, notIsolated].flatMap(({ uncaught }) => uncaught)).toEqual([]);
  });
});

test('the Mandelbrot example paints every tile, also after a zoom', async () => {
  const example = spawn(process.execPath, [join(ROOT, 'examples/dist/mandelbrot/serve.js'), '0']);
  onTestFinished(() => void example.kill());
  const [line] = await once(example.stdout, 'data');
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(String(line).match(/http\S+/)[0]);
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
  expect(errors).toEqual([]);
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});
