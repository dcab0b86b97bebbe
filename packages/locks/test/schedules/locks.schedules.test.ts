import { exploreExclusive } from './exclusive.js';
import { exploreRates } from './rates.js';
import { exploreSharing } from './sharing.js';
import { exploreSignalling } from './signalling.js';

// One file, so that all scenarios share one set of warmed-up workers.
exploreExclusive();
exploreRates();
exploreSharing();
exploreSignalling();
