// One process for the folder, as starting one takes as long as a suite.
import './shared-seq-lock.suite.js';
import './spinner.suite.js';
