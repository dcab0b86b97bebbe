export { bundle } from './bundle.js';
export { isDeep, reportCounts } from './counts.js';
export { runProgram } from './program.js';
export { isPending, until } from './promises.js';
export { startThread, startThreads, Thread } from './thread.js';
export { type Blocked, waitContract } from './wait-contract.js';
