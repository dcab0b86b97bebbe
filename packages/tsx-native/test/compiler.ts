import { spawnSync } from 'node:child_process';
import { unsupportedReason } from '../src/backend/compile.js';

export const hasCommand = (name) => spawnSync(name, ['--version']).status === 0;

export const canCompile = unsupportedReason() === undefined && hasCommand('cc');
