// What a case imports.
export {
  type Addition,
  type Case,
  type Context,
  defineCase,
  type Implementation,
  type Params,
  type Subject,
  type Target,
  type ThreadBody,
  type ThreadContext,
  type Threads,
} from './case.js';
export { grid, now, randomInts, sum, sumBelow } from './inputs.js';
