import { describe } from 'vitest';
import { addonArgumentsContract } from './addon-arguments.contract.js';
import { canCompile } from './compiler.js';
import { policyContract } from './policy.contract.js';
import { useScriptedAddon } from './scripted-addon.js';

// One build serves both. It has the shipped argument checks, and reaches the elided path on any CPU.
const cpu = canCompile ? useScriptedAddon() : undefined;

describe.runIf(canCompile)('the bare addon', () => addonArgumentsContract(cpu?.addon));
describe.runIf(canCompile)('on a scripted CPU', () => policyContract(cpu));
