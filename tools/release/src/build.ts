// The `build` script of each published package, run from its folder.
import { bundleCode } from './bundle-code.js';

await bundleCode(process.cwd());
