import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

const MAIN = fileURLToPath(new URL('../dist/duplicates/main.js', import.meta.url));
const linux = test.runIf(process.platform === 'linux');

async function run(args, nodeFlags = []) {
  const options = { maxBuffer: 2 ** 26 };
  return (await promisify(execFile)(process.execPath, [...nodeFlags, MAIN, ...args], options))
    .stdout;
}

const scan = async (...args) => JSON.parse(await run([...args, '--json']));
const preload = (source) => ['--import', `data:text/javascript,${encodeURIComponent(source)}`];

function createFolder(files = {}) {
  const root = fs.mkdtempSync(join(tmpdir(), 'duplicates-'));
  onTestFinished(() => void execFileSync('rm', ['-rf', root]));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(join(root, name, '..'), { recursive: true });
    fs.writeFileSync(join(root, name), content);
  }
  return root;
}

linux.each([1, 5])('the groups equal those of sha256sum, on %d threads', async (threads) => {
  const files = Array.from({ length: 900 }, (_, i) => [`d${i % 7}/e/${i}`, 'x'.repeat(i % 601)]);
  const root = createFolder(Object.fromEntries(files));
  const sums = execFileSync('find', [root, '-type', 'f', '-exec', 'sha256sum', '{}', '+']);
  const expected = {};
  for (const line of String(sums).trim().split('\n').sort()) {
    expected[line.slice(0, 64)] = [...(expected[line.slice(0, 64)] ?? []), line.slice(66)];
  }
  const report = await scan(root, '--threads', String(threads));
  expect(report).toMatchObject({ files: 900, threads, wastedBytes: (298 * 299) / 2 });
  expect(Object.fromEntries(report.groups.map(({ sha256, paths }) => [sha256, paths]))).toEqual(
    Object.fromEntries(Object.entries(expected).filter(([, paths]) => paths.length > 1)),
  );
});

linux('odd names stay distinct and inert; links, loops and pipes are passed over', async () => {
  const root = createFolder({ 'a\nb': 'same', '\x1b[2J': 'same', 'é 日本': 'same' });
  for (const byte of [0xfe, 0xff]) {
    fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/`), Buffer.of(byte)]), 'same');
  }
  fs.linkSync(join(root, 'a\nb'), join(root, 'hard'));
  fs.symlinkSync(root, join(root, 'loop'));
  fs.symlinkSync('hard', join(root, 'soft'));
  execFileSync('mkfifo', [join(root, 'pipe')]);
  const names = ['\x1b[2J', 'a\nb', 'hard', 'é 日本', '\udcfe', '\udcff'];
  expect((await scan(root)).groups).toMatchObject([
    { wastedBytes: 4 * 4, paths: names.map((name) => `${root}/${name}`) },
  ]);
  const text = await run([root]);
  expect(text).toContain('/\\u{1b}[2J\n');
  expect(text).toMatch(/1 group of duplicates, 16 B wasted\nHashed 6 files \(24 B\) in [\d.]+ s/);
});

linux('what cannot be read is listed, and the rest is still compared', async () => {
  // Paths past PATH_MAX fail for every user, root included.
  const root = createFolder({ a: 'same', b: 'same' });
  const deep = join(root, ...Array(16).fill('d'.repeat(245)));
  fs.mkdirSync(deep, { recursive: true });
  execFileSync('touch', ['f'.repeat(250)], { cwd: deep });
  execFileSync('mkdir', ['g'.repeat(250)], { cwd: deep });
  const { groups, unreadable } = await scan(root);
  expect(groups).toHaveLength(1);
  expect(unreadable.map(({ path, reason }) => `${path.at(-1)} ${reason}`).sort()).toEqual([
    'f ENAMETOOLONG',
    'g ENAMETOOLONG',
  ]);
});

test('memory does not grow with the size of a file', async () => {
  const root = createFolder({ large: '' });
  const size = 400 * 2 ** 20;
  fs.truncateSync(join(root, 'large'), size);
  const peak = preload('process.on("exit", () => console.log(process.resourceUsage().maxRSS))');
  const output = await run([root, '--threads', '1'], peak);
  expect(output).toContain('1 file (400.0 MiB)');
  expect(Number(output.trim().split('\n').at(-1)) * 1024).toBeLessThan(size / 2);
});

test.each([
  [['--threads', '0'], /--threads must be an integer from 1 to 256, got "0"/],
  [['--threads', '1.5'], /got "1.5"/],
  [['--fast'], /Unknown option '--fast'/],
  [['/no/such/folder'], /folder must be an existing folder, got "\/no\/such\/folder"/],
  [['a', 'b'], /one folder, got 2/],
])('%j is refused', async (args, message) => {
  await expect(run(args)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
});
