import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { compileAddon } from '../src/backend/compile.js';

export const HLE = 1 << 4;
export const RTM = 1 << 11;
export const ALWAYS_ABORT = 1 << 11;

/** Builds the addon on a scripted CPU, and makes this process use it. */
export function useScriptedAddon() {
  const folder = mkdtempSync(join(tmpdir(), 'scripted-addon-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'scripted.node');
  compileAddon(path, ['-DCPU_HEADER="../test/scripted-cpu.h"', '-Wall', '-Werror']);
  process.env.SYNCRAFT_TSX_ADDON = path;
  const addon = createRequire(import.meta.url)(path);
  const cpu = {
    addon,
    words: undefined,
    script({ ebx = RTM | HLE, edx = 0, statuses = [] } = {}) {
      cpu.words = Uint32Array.of(ebx, edx, 0, 0, ...statuses);
      addon.script(cpu.words);
    },
    get begun() {
      return cpu.words[2];
    },
    get ended() {
      return cpu.words[3];
    },
  };
  cpu.script();
  return cpu;
}
