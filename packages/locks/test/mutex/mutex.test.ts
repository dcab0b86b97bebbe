// One process for the folder, as starting one takes as long as a suite.
import './mutex.suite.js';
import './priority-mutex.suite.js';
import './shared-mutex.suite.js';
