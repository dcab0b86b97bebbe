import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { bundle, until } from '@syncraft/testkit';
import { expect, onTestFinished, test } from 'vitest';

function start(...args) {
  const child = spawn(process.execPath, args, {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
  });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (text) => {
      output[stream] += text;
    });
  }
  const reports = () => output.stderr.split('SyncraftWarning: ').slice(1);
  const ended = once(child, 'close').then(([status]) => ({
    status,
    ...output,
    reports: reports(),
  }));
  return { child, reports, ended };
}

const program = async () =>
  fileURLToPath(await bundle(new URL('./mistakes.program.ts', import.meta.url)));

function expectReports(reports, ...patterns) {
  for (const pattern of patterns) expect(reports).toContainEqual(expect.stringMatching(pattern));
}

test('deadlocks are reported with both stacks, and fail the process', async () => {
  const { status, reports } = await start(await program(), 'deadlocks').ended;
  expectReports(
    reports,
    /^Deadlock: a task waits.*Mutex.lock waits.*lockTwice.*same task took.*guardFromHelper/s,
    /^Deadlock: a task waits.*KeyedMutex #\d+ key "invoice".*innerKey.*took.*outerKey/s,
    /^Deadlock: a task waits.*RWLock.read waits.*readAgain/s,
    /^Deadlock: a task waits.*afterLockAll/s,
    /^Deadlock: .*Semaphore.acquire waits.*oneTooMany/s,
    /^Deadlock: a cycle of 2 tasks.*takeTwo.*next task took.*takeTwo.*first task took/s,
  );
  expect(status).toBe(1);
});

test('what could hang is reported, and leaves the status alone', async () => {
  const { status, reports } = await start(await program(), 'mayHang').ended;
  expectReports(
    reports,
    /^2 locks are taken in both orders.*took Mutex.*asked for RWLock.*took RWLock.*for Mutex/s,
    /^A timeout has ended a likely deadlock.*impatient/s,
    /^3 waits are still pending.*2 calls of Mutex.lock.*latecomers.*forgetToRelease.*Gate.wait/s,
  );
  expect([status, reports.length]).toEqual([0, 3]);
});

test('a process that lives on gets its reports, which name the threads', async () => {
  const { child, reports, ended } = start(await program(), 'running');
  await until(() => reports().length >= 3);
  expectReports(
    reports(),
    /^2 locks are taken in both orders.*Thread 0 took.*Thread 1 took.*takeTwoSync/s,
    /^A call has waited.*\(thread 2\).*waitForMain.*thread 0 holds the lock.*while its task holds/s,
    /^Likely deadlock: a task waits.*SharedMutex.lock waits.*lockSharedTwice/s,
  );
  child.stdin.write('stop');
  await ended;
});

test('a sound program runs as before, with nothing reported', async () => {
  const { status, stdout, stderr } = await start(await program(), 'sound').ended;
  expect([status, stdout, stderr]).toEqual([0, 'undefined 0 true\n', '']);
});

test('node --import turns it on, and without it nothing is watched', async () => {
  const source = `const m = new (require('@syncraft/locks').Mutex)(); m.lock().then(() => m.lock())`;
  const [debugged, plain] = await Promise.all([
    start('--import', '@syncraft/locks/debug', '-e', source).ended,
    start('-e', source).ended,
  ]);
  expectReports(debugged.reports, /^Deadlock: a task waits for a lock that it holds/);
  expect([debugged.status, plain.status, plain.reports]).toEqual([1, 0, []]);
});
