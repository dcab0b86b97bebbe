// Renders Markdown over HTTP: node examples/dist/service/main.js [port] [requests a second]
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { RateLimiter } from '@syncraft/locks';
import { ThreadGroup, TimeoutError } from '@syncraft/pool';
import { pages } from './tasks.js';

const MAX_BODY_BYTES = 1_000_000;
const TIMEOUT_MS = 5000;

const [port = 8080, rate = 100] = process.argv.slice(2).map(Number);
const limiter = new RateLimiter({ rate });
const module = new URL('./tasks.js', import.meta.url);
const group = new ThreadGroup({ module, min: 2, terminateAfter: 1000 });
const { render } = group.tasks<typeof import('./tasks.js')>();

type Answer = [status: number, body: string, type?: string];

async function answer(request: IncomingMessage): Promise<Answer> {
  const route = `${request.method} ${request.url}`;
  if (route === 'GET /stats') {
    return [200, JSON.stringify({ tasks: group.stats, cache: pages.stats }), 'application/json'];
  }
  if (route !== 'POST /render') return [404, 'Use POST /render or GET /stats'];
  const length = request.headers['content-length'];
  if (length === undefined) return [411, 'Send a Content-Length'];
  if (Number(length) > MAX_BODY_BYTES) return [413, `Send at most ${MAX_BODY_BYTES} bytes`];
  if (!limiter.tryAcquire()) return [429, 'Too many requests'];
  return [200, await render(await text(request), { timeout: TIMEOUT_MS }), 'text/html'];
}

function explain(error: unknown): Answer {
  console.error(error);
  return error instanceof TimeoutError ? [504, 'It took too long'] : [500, 'It failed: try again'];
}

const server = createServer(async (request, response) => {
  const [status, body, type = 'text/plain'] = await answer(request).catch(explain);
  // A connection that stayed open would hold up the stop.
  if (!server.listening) response.setHeader('Connection', 'close');
  response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(body);
});

function stop(): void {
  server.close(() => group.close({ timeout: TIMEOUT_MS }).catch(() => group.destroy()));
  // A client that never finishes its request is not waited for.
  setTimeout(() => server.closeAllConnections(), 2 * TIMEOUT_MS).unref();
}

await group.ready();
process.once('SIGINT', stop).once('SIGTERM', stop);
server.listen(port, '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
