// For the other Syncraft packages only.
export { HeapStore } from './heap-store.js';
