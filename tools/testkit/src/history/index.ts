// Safe to import in a worker: nothing here loads the test runner.
export { seededRandom } from '../random.js';
export { attempt } from './attempt.js';
export { assertLinearizable } from './linearizability.js';
export { type Call, fail, type Model, WAITS } from './model.js';
export { lockModel, mapModel, type QueueModelOptions, queueModel } from './models.js';
export { History } from './recorder.js';
