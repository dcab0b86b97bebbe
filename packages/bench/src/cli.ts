import { fileURLToPath } from 'node:url';
import { main } from './command/main.js';

await main(fileURLToPath(new URL('cases', import.meta.url)));
