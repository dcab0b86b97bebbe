import { parentPort } from 'node:worker_threads';
import task from './thread-task.js';

parentPort?.on('message', ([call, order]) => parentPort?.postMessage([call, task(order)]));
