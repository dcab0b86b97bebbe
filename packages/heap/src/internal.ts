// For the other Syncraft packages only.
export { ARENA_END } from './shared/arena.js';
export { HeapStore } from './shared/heap-store.js';
export { OWNER_WORDS, SHAPE_WORDS } from './shared/layout.js';
export { Store } from './shared/store.js';
export { CONTENTS, createStore, LENGTH, LINK, type StoreHandle } from './shared/store-region.js';
export { StoredCollection } from './shared/stored-collection.js';
