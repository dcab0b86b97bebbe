import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Context } from '../../index.js';

const PACKAGE = new URL('../../../', import.meta.url);
const SOURCE = fileURLToPath(new URL('go/main.go', PACKAGE));

/** Compiles the program, once for each version of it and of Go. */
function build(skip: Context['skip']): string {
  const go = spawnSync('go', ['version']);
  if (go.status !== 0) skip('go is not on the PATH');
  const hash = createHash('sha256').update(go.stdout).update(readFileSync(SOURCE)).digest('hex');
  const program = fileURLToPath(
    new URL(`node_modules/.cache/go-${hash.slice(0, 16)}.exe`, PACKAGE),
  );
  if (existsSync(program)) return program;
  const { status, stderr } = spawnSync('go', ['build', '-o', program, SOURCE]);
  if (status !== 0) throw new Error(`go build failed: ${stderr}`);
  return program;
}

export interface GoProgram {
  version: string;
  /** Resolves with what each goroutine found. */
  run(n: number): Promise<number[]>;
}

/** Starts one work of go/main.go, which ends when its input closes with this process. */
export async function startGo(
  skip: Context['skip'],
  work: string,
  params: number[],
): Promise<GoProgram> {
  const child = spawn(build(skip), [work, ...params.map(String)], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const read = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error('The Go program ended early');
    return JSON.parse(value);
  };
  return {
    version: await read(),
    run(n) {
      child.stdin.write(`${n}\n`);
      return read();
    },
  };
}
