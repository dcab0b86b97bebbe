import { capabilities } from '@syncraft/tsx-native';
import { expect, test } from 'vitest';
import { contextContract } from './context.contract.js';
import { instructionsContract } from './instructions.contract.js';
import { lockContract } from './lock.contract.js';

process.env.SYNCRAFT_TSX_ADDON = 'off';

test('the TypeScript back end is in use', () => {
  expect(capabilities()).toMatchObject({ backend: 'typescript', hasRTM: false, hasHLE: false });
});

lockContract();
contextContract();
instructionsContract();
