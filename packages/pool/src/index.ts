/** @module pool */

export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  markRootThread,
  OwnerDiedError,
  recoverOnExit,
  type SyncWaitOptions,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export type {
  RateLimit,
  RunOptions,
  TaskContext,
  TaskGroupOptions,
  WorkerGroupOptions,
} from './groups/options.js';
export type { DurationStats, TaskGroupStats } from './groups/stats.js';
export type { TaskGroup } from './groups/task-group.js';
export type {
  ThreadContext,
  ThreadGroupOptions,
  ThreadGroupSettings,
  ThreadGroupWorkerOptions,
  ThreadRunOptions,
  ThreadTasks,
  ThreadWorkerOptions,
} from './groups/threads/options.js';
export { ThreadGroup } from './groups/threads/thread-group.js';
export { serve } from './groups/threads/worker/serve.js';
export { WorkerGroup } from './groups/worker-group.js';
export { type MapConcurrentOptions, type MapContext, mapConcurrent } from './map/map-concurrent.js';
export type { MapSource } from './map/source.js';
export { BufferPool, type BufferPoolOptions } from './reuse/buffer-pool.js';
export type { Lease } from './reuse/lease.js';
export { type LeaseOptions, Pool, type PoolOptions } from './reuse/pool.js';
export { ResourcePool } from './reuse/resource-pool.js';
export type {
  HookContext,
  ResourcePoolOptions,
  UseOptions,
} from './reuse/resource-pool-options.js';
export {
  type AllocateOptions,
  SharedSlab,
  type SharedSlabHandle,
  type SharedSlabOptions,
} from './slabs/shared-slab.js';
export { SlabAllocator, type SlabAllocatorOptions } from './slabs/slab-allocator.js';
