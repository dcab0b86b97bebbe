import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VITEST = fileURLToPath(
  new URL('../../../../node_modules/vitest/vitest.mjs', import.meta.url),
);
const CONFIG = fileURLToPath(new URL('./vitest.config.ts', import.meta.url));
/** A run may take this many times as long as the one with no mutant, and then counts as a hang. */
const HANG_FACTOR = 10;

/** An ordinary test that sees what the explorer cannot. Only its own thread gets the mutant. */
export class TestFile {
  readonly path: string;
  readonly #built: string;
  #timeoutMs: number | undefined;

  /** `path` is within the package whose built files are in the folder `built`. */
  constructor(built: string, path: string) {
    this.#built = built;
    this.path = path;
  }

  kills(id: number): boolean {
    if (this.#timeoutMs === undefined) {
      const started = performance.now();
      if (!this.#passes(0)) throw new Error(`${this.path} fails with no mutant`);
      this.#timeoutMs = Math.ceil(HANG_FACTOR * (performance.now() - started));
    }
    return !this.#passes(id);
  }

  #passes(id: number): boolean {
    const root = dirname(this.#built);
    const args = [VITEST, 'run', '--config', CONFIG, '--root', root, join(root, this.path)];
    const { status } = spawnSync(process.execPath, args, {
      env: { ...process.env, SYNCRAFT_MUTATED: this.#built, SYNCRAFT_MUTANT: String(id) },
      stdio: 'ignore',
      timeout: this.#timeoutMs,
      killSignal: 'SIGKILL',
    });
    return status === 0;
  }
}
