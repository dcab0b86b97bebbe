import { cpus } from 'node:os';
import { HAS_HLE, HAS_RTM } from './backend/backend.js';
import { selected } from './backend/select.js';

export interface Capabilities {
  /** The CPU's name. */
  readonly brand: string;
  /** Whether hardware transactions can be used. Only the addon can tell, so false without it. */
  readonly hasRTM: boolean;
  /** Whether `HLEMutex` asks the CPU to elide it. False without the addon. */
  readonly hasHLE: boolean;
  /** `'rtm'`: hardware transactions. `'native'`: C under a lock. `'typescript'`: no addon. */
  readonly backend: 'rtm' | 'native' | 'typescript';
  /** Why that back end is in use. */
  readonly reason: string;
}

/** What this CPU offers, and which back end this thread uses. */
export function capabilities(): Capabilities {
  const { addon, features, reason } = selected();
  const hasRTM = (features & HAS_RTM) !== 0;
  return {
    brand: cpus()[0]?.model.trim() ?? 'unknown',
    hasRTM,
    hasHLE: (features & HAS_HLE) !== 0,
    backend: hasRTM ? 'rtm' : addon ? 'native' : 'typescript',
    reason,
  };
}
