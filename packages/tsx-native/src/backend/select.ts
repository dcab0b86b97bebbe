import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { type Addon, ALWAYS_ABORTS, type Backend, HAS_RTM } from './backend.js';
import { addonPath, unsupportedReason } from './compile.js';
import { typescriptBackend } from './typescript.js';

export interface Selection {
  readonly backend: Backend;
  readonly addon: Addon | undefined;
  readonly features: number;
  readonly reason: string;
}

function withoutAddon(reason: string): Selection {
  return { backend: typescriptBackend, addon: undefined, features: 0, reason };
}

function describeCpu(features: number): string {
  if (features & HAS_RTM) return 'the addon is loaded and the CPU has RTM';
  if (features & ALWAYS_ABORTS) return "the CPU's microcode aborts every RTM transaction";
  return 'the CPU does not report RTM';
}

function choose(): Selection {
  const setting = process.env.SYNCRAFT_TSX_ADDON;
  if (setting === 'off') return withoutAddon('SYNCRAFT_TSX_ADDON is "off"');
  const unsupported = unsupportedReason();
  if (unsupported) return withoutAddon(unsupported);
  try {
    if (!setting && !existsSync(addonPath())) {
      return withoutAddon('the addon is not built: run "npx doihavetsx --build"');
    }
    const addon: Addon = createRequire(import.meta.url)(resolve(setting || addonPath()));
    // Some runtimes load addons and then refuse them shared memory.
    addon.exchange(new Int32Array(new SharedArrayBuffer(4)), 0, 1);
    const features = addon.features();
    return { backend: addon, addon, features, reason: describeCpu(features) };
  } catch (error) {
    return withoutAddon(`the addon failed to load: ${(error as Error).message.split('\n')[0]}`);
  }
}

let selection: Selection | undefined;

/** This thread's back end, chosen on first use. */
export function selected(): Selection {
  selection ??= choose();
  return selection;
}
