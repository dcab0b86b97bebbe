import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { mapConcurrent } from '@syncraft/pool';
import { expect, onTestFinished, test } from 'vitest';

const MAIN = fileURLToPath(new URL('../dist/service/main.js', import.meta.url));
const FATAL = 'This page kills its thread';

/** Loaded into each thread of the service. It makes one die in the middle of rendering `FATAL`. */
const SABOTAGE = `
import MarkdownIt from '${import.meta.resolve('markdown-it')}';
const { render } = MarkdownIt.prototype;
MarkdownIt.prototype.render = function (text) {
  if (text === '${FATAL}') process.exit(1);
  return render.call(this, text);
};`;

async function startService(rate) {
  const preload = `--import=data:text/javascript,${encodeURIComponent(SABOTAGE)}`;
  const child = spawn(process.execPath, [preload, MAIN, '0', String(rate)]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const log = text(child.stderr);
  const [url] = String(await once(child.stdout, 'data')).match(/http:\S+/);
  async function post(body) {
    const response = await fetch(`${url}/render`, { method: 'POST', body });
    return { status: response.status, body: await response.text() };
  }
  return { child, log, url, post, stats: async () => (await fetch(`${url}/stats`)).json() };
}

test('answers every request though a thread dies half way, and then stops gracefully', async () => {
  const { child, log, url, post, stats } = await startService(10_000);
  const bodies = Array.from({ length: 201 }, (_, i) => (i === 100 ? FATAL : `# <b>${i % 20}`));
  const answers = [];
  for await (const each of mapConcurrent(bodies, post, { concurrency: 8 })) answers.push(each);
  expect(answers).toEqual(
    bodies.map((body, i) =>
      body === FATAL
        ? { status: 500, body: 'It failed: try again' }
        : { status: 200, body: `<h1>&lt;b&gt;${i % 20}</h1>\n` },
    ),
  );
  const { tasks, cache } = await stats();
  expect(tasks).toMatchObject({ queued: 0, running: 0, completed: 200, failed: 1 });
  expect(cache.hits + cache.misses).toBe(201);
  // Each page was cached before the death, so all later requests were hits.
  expect(cache.hits).toBeGreaterThanOrEqual(100);

  // The service has accepted this request when it is told to stop, and gets the body only after that.
  const headers = { 'Content-Length': 6, Expect: '100-continue' };
  const late = request(`${url}/render`, { method: 'POST', headers });
  await once(late, 'continue');
  const exit = once(child, 'exit');
  child.kill('SIGTERM');
  while (await stats().catch(() => false));
  const [response] = await once(late.end('*late*'), 'response');
  expect(await text(response)).toBe('<p><em>late</em></p>\n');
  expect(await exit).toEqual([0, null]);
  expect((await log).match(/^OwnerDiedError/gm)).toHaveLength(1);
});

test('refuses what is too frequent, too large or unknown, and renders none of it', async () => {
  const { url, post, stats } = await startService(0.001);
  const answers = [await post('a'), await post('b'), await post('c'.repeat(1_000_001))];
  expect([...answers, await fetch(url)].map(({ status }) => status)).toEqual([200, 429, 413, 404]);
  expect((await stats()).tasks).toMatchObject({ completed: 1, failed: 0 });
});
