// One process for the folder, as starting one takes as long as a suite.
import './barrier.suite.js';
import './gate.suite.js';
import './wait-group.suite.js';
