import { capabilities, HLEMutex } from '@syncraft/tsx-native';
import { expect, test } from 'vitest';
import { contextContract } from './context.contract.js';
import { instructionsContract } from './instructions.contract.js';
import { lockContract } from './lock.contract.js';
import { threadsContract } from './threads.contract.js';

process.env.SYNCRAFT_TSX_ADDON = 'off';

test('the TypeScript back end is in use', () => {
  expect(capabilities()).toMatchObject({ backend: 'typescript', hasRTM: false, hasHLE: false });
});

// With no addon the two locks run the same code, and so do the two contexts.
lockContract([HLEMutex]);
contextContract(['RTMContext']);
instructionsContract();
threadsContract();
