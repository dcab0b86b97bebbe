import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../src/packages.js';
import { run } from './project.js';

const EXAMPLE = join(ROOT, 'examples/dist/redis-lock/main.js');
const PATIENTLY = { timeout: 60_000, interval: 10 };

/** A server of this test's own, on a free loopback port, that stores nothing on disk. */
async function startRedis() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = String(probe.address().port);
  await once(probe.close(), 'close');
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '']);
  onTestFinished(() => void server.kill());
  await once(server, 'spawn');
  let log = '';
  server.stdout.on('data', (text) => {
    log += text;
  });
  await vi.waitUntil(() => log.includes('Ready to accept connections'), PATIENTLY);
  return {
    port,
    command: (...args) => run(ROOT, 'redis-cli', '-h', '127.0.0.1', '-p', port, ...args),
    example: (...args) => runExample(port, ...args),
  };
}

function runExample(port, ...args) {
  return run(ROOT, 'node', EXAMPLE, '--redis', `redis://127.0.0.1:${port}`, ...args);
}

/** A loopback proxy in front of that server, whose connections can be stalled or dropped. */
async function startProxy(serverPort) {
  const sockets = [];
  const proxy = createServer((client) => {
    const server = connect(Number(serverPort), '127.0.0.1');
    for (const socket of [client, server]) sockets.push(socket.on('error', () => {}));
    client.pipe(server).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const drop = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    drop();
    proxy.close();
  });
  const stall = () => {
    for (const socket of sockets) socket.unpipe().pause();
  };
  return { port: proxy.address().port, stall, drop };
}

test('two processes lose no deposit', async () => {
  const redis = await startRedis();
  // Slow enough for the two to overlap, so that without the lock they would lose some.
  await Promise.all([redis.example('--work-ms', '30'), redis.example('--work-ms', '30')]);
  expect(await redis.command('get', 'syncraft-example:balance')).toBe('100');
});

test('a lost lease aborts the work before it writes', async () => {
  const redis = await startRedis();
  const stopped = expect(
    redis.example('--work-ms', '600000', '--lease-ms', '2000'),
  ).rejects.toThrow(/Stopped: Lost mutex/);
  const steal = () => redis.command('set', 'mutex:syncraft-example', 'another holder', 'xx');
  await vi.waitUntil(async () => (await steal()) === 'OK', PATIENTLY);
  await stopped;
  expect(await redis.command('exists', 'syncraft-example:balance')).toBe('0');
});

test.each(['stall', 'drop'])(
  'a holder whose connection meets a %s stops while its lease still runs',
  async (fault) => {
    const redis = await startRedis();
    const proxy = await startProxy(redis.port);
    const leaseLeft = async () => Number(await redis.command('pttl', 'mutex:syncraft-example'));
    const holder = runExample(proxy.port, '--work-ms', '600000', '--lease-ms', '4000');
    const stopped = holder.catch((error) => error.message);
    // The fault comes after a renewal, which shows as the time that is left going up.
    let last = Infinity;
    await vi.waitUntil(async () => {
      const [before, left] = [last, await leaseLeft()];
      if (left > 0) last = left;
      return left > before;
    }, PATIENTLY);
    proxy[fault]();
    expect(await stopped).toMatch(/Stopped: The lease on the lock could not be renewed in time/);
    expect(await leaseLeft()).toBeGreaterThan(0);
    await redis.example();
    expect(await redis.command('get', 'syncraft-example:balance')).toBe('50');
  },
);
