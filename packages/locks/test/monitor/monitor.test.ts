// One process for the folder, as starting one takes as long as a suite.
import './cond.suite.js';
import './monitor.suite.js';
