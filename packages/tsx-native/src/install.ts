import { compileAddon } from './backend/compile.js';

try {
  compileAddon();
} catch (error) {
  console.warn(`@syncraft/tsx-native will run in TypeScript: ${(error as Error).message}`);
}
