import { ThreadGroup } from '@syncraft/pool';
import { bundle } from '@syncraft/testkit';
import { groupContract } from './group.contract.js';

const module = await bundle(new URL('./tasks.ts', import.meta.url));

// The other waiting methods run no code that is particular to threads, and each case costs a thread.
groupContract((options) => new ThreadGroup({ module, ...options }), ['run']);
