/** @module maps */

export type { Codec, CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
export {
  CapacityError,
  HandleError,
  LockStateError,
  markRootThread,
  recoverOnExit,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export type { SetLike } from './collection.js';
export { fnv1a64, fnv1a64Hasher } from './hashing/fnv.js';
export type { Hasher, HasherOptions } from './hashing/hasher.js';
export {
  arrayHasher,
  bytesHasher,
  caseInsensitiveHasher,
  defaultHasher,
  recordHasher,
  tupleHasher,
} from './hashing/hashers.js';
export { ConcurrentMap, type ConcurrentMapOptions } from './local/concurrent-map.js';
export { HashMap } from './local/hash-map.js';
export { HashSet } from './local/hash-set.js';
export { ImmutableMap } from './local/immutable-map.js';
export { IntMap } from './local/int-map.js';
export { OrderedSet } from './local/ordered-set.js';
export {
  SharedCache,
  type SharedCacheHandle,
  type SharedCacheOptions,
  type SharedCacheStats,
} from './shared/shared-cache.js';
export { SharedMap, type SharedMapHandle, type SharedMapOptions } from './shared/shared-map.js';
export { SharedSet, type SharedSetHandle, type SharedSetOptions } from './shared/shared-set.js';
