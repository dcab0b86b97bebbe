/**
 * Import this, or run `node --import @syncraft/locks/debug`, to have deadlocks, locks taken in both
 * orders and waits that never end reported on standard error. It slows every lock, so leave it out of
 * production. Without the import, no lock runs any of this code.
 *
 * @module locks/debug
 */

import { instrumentLocks } from './debug/instrument.js';
import { shareLockOrder } from './debug/lock-order.js';
import { followTasks } from './debug/tasks.js';
import { reportAtExit } from './debug/waits.js';

followTasks();
instrumentLocks();
shareLockOrder();
reportAtExit();
