// For the other Syncraft packages only.
export { tryEncodeClone } from './any/clone.js';
export { Coder } from './coder.js';
export { copyBytes, Memory } from './memory.js';
export { checkBigInt64, checkFloat64, checkInt32, checkUint32, isInt32 } from './numbers.js';
export { isBytes } from './objects.js';
export { attachCoder, type CoderOptions, createCoder } from './resolve.js';
export { Scratch } from './scratch.js';
export type { CodecForm } from './spec.js';
export { ARENA_END } from './store/arena.js';
export { OWNER_WORDS, SHAPE_WORDS } from './store/layout.js';
export { CONTENTS, createStore, LENGTH, LINK, type StoreHandle } from './store/store-region.js';
export { ValueStore } from './store/value-store.js';
