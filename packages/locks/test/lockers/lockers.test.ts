// One process for the folder, as starting one takes as long as a suite.
import './adapt-lock.suite.js';
import './lease.suite.js';
import './views.suite.js';
import './lock-all.suite.js';
import './watch-contention.suite.js';
