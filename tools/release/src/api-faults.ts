// Lists what the given packages' declarations, or all, show of their internals.
import { apiFaults, apiReport } from './api-report.js';
import { bundleTypes } from './bundle-types.js';
import { PACKAGES } from './packages.js';

await bundleTypes();
for (const name of process.argv.length > 2 ? process.argv.slice(2) : PACKAGES) {
  for (const fault of apiFaults(apiReport(name))) {
    console.log(`${name}: ${fault}`);
    process.exitCode = 1;
  }
}
