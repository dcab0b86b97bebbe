import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES } from '../src/packages.js';
import { createProject, tool, toolchain } from './project.js';

const JEST_TESTS = `
  test.each(${JSON.stringify(PACKAGES)})('%s loads', (name: string) => {
    expect(require('@syncraft/' + name)).toBeDefined();
  });

  test('a lock times out with the error that core exports', async () => {
    const mutex = new Mutex();
    await mutex.lock();
    await expect(mutex.lock({ timeout: 1 })).rejects.toBeInstanceOf(TimeoutError);
  });

  test('text, bytes and documents cross a shared channel', async () => {
    const channel = new SharedChannel({ capacity: 1 });
    const value = { text: 'größe 日本語 😀'.repeat(99), bytes: new Uint8Array(999), at: new Date(0) };
    const received = channel.receive();
    await channel.send(value);
    expect(await received).toEqual(value);
  });

  test('a task runs on a thread', async () => {
    const group = new ThreadGroup({ module: require.resolve('./task.mjs'), size: 1 });
    expect(await group.run(21)).toBe(42);
    await group.close();
  });`;

const IMPORTS = {
  TimeoutError: 'core',
  Mutex: 'locks',
  SharedChannel: 'queues',
  ThreadGroup: 'pool',
};

test.each([
  ['babel-jest', 'js', [], (type, name) => `const { ${type} } = require('@syncraft/${name}');`],
  [
    'ts-jest',
    'ts',
    ['--preset=ts-jest'],
    (type, name) => `import { ${type} } from '@syncraft/${name}';`,
  ],
])('Jest as it comes runs tests with %s, in node and jsdom', async (_, extension, flags, load) => {
  const project = createProject({ type: 'commonjs', hasToolchain: true });
  await project.unpackTarballs();
  project.write('task.mjs', 'export default (n) => n * 2;');
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'commonjs',
    esModuleInterop: true,
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions }));
  const imports = Object.entries(IMPORTS).map(([type, name]) => load(type, name));
  const tests =
    extension === 'js'
      ? JEST_TESTS.replace(': string', '')
      : `declare const require: any;${JEST_TESTS}`;
  for (const environment of ['node', 'jsdom']) {
    project.write(
      `${environment}.test.${extension}`,
      `/** @jest-environment ${environment} */\n${imports.join('\n')}${tests}`,
    );
  }
  const jest = [toolchain('jest/bin/jest.js'), '--json', '--runInBand', '--testTimeout=60000'];
  const { numPassedTests } = JSON.parse(await project.run('node', ...jest, ...flags));
  expect(numPassedTests).toBe(2 * (PACKAGES.length + 3));
});

describe('a task module in TypeScript, on Node 20', () => {
  const project = createProject({ hasToolchain: true });
  const start = `
    import { ThreadGroup } from '@syncraft/pool';
    const group = new ThreadGroup({ module: new URL('./task.ts', import.meta.url), size: 1 });`;

  beforeAll(async () => {
    await project.unpackTarballs();
    project.write('factor.ts', 'export const FACTOR: number = 2;');
    project.write(
      'task.ts',
      "import { FACTOR } from './factor.js';\nexport default (n: number): number => n * FACTOR;",
    );
  });

  test('runs under tsx', async () => {
    project.write('main.ts', `${start}\nconsole.log(await group.run(21));`);
    expect(await project.run(tool('tsx'), 'main.ts')).toBe('42');
  });

  test('runs under vitest', async () => {
    project.write(
      'task.test.ts',
      `import { expect, test } from 'vitest';${start}
      test('doubles', async () => expect(await group.run(21)).toBe(42), 60_000);`,
    );
    const report = await project.run(
      'node',
      toolchain('vitest/vitest.mjs'),
      'run',
      '--reporter=json',
    );
    expect(JSON.parse(report).numPassedTests).toBe(1);
  });
});

test('primitives work inside a reactive object of Vue', async () => {
  const project = createProject({ hasToolchain: true });
  await project.unpackTarballs();
  project.write(
    'main.js',
    `import { reactive } from '@vue/reactivity';
    import { Mutex } from '@syncraft/locks';
    import { Channel } from '@syncraft/queues';
    import { ClampedSlice } from '@syncraft/safe';

    const slice = reactive(new ClampedSlice([1], { grow: true, fill: 0 }));
    slice.set(2, 3);
    console.log(String([...slice]));

    const state = reactive({ mutex: new Mutex('held'), channel: new Channel({ capacity: 1 }) });
    state.guard = await state.mutex.lock();
    await state.channel.send(state.guard.value);
    state.guard.release();
    console.log(await state.channel.receive(), state.mutex.isLocked);

    // Vue proxies an object by its tag, and a proxy cannot reach private fields. The arrays and
    // slices have none, and are reactive.
    for (const name of ${JSON.stringify(PACKAGES)}) {
      for (const [key, type] of Object.entries(await import('@syncraft/' + name))) {
        if (!/^[A-Z]/.test(key) || !type.prototype || type.prototype instanceof Error) continue;
        if (/^(Clamped|Circular)/.test(key)) continue;
        const object = Object.create(type.prototype);
        if (reactive(object) !== object) console.log(key, 'would be proxied');
      }
    }`,
  );
  expect(await project.run('node', 'main.js')).toBe('1,0,3\nheld false');
});
