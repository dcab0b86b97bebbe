import { WorkerGroup } from '@syncraft/pool';
import { nearStackLimit } from '../stack-limit.js';

// Prints the size, and by how much the results and the stats differ from the tasks that ran.
for (const size of [1, 3, Infinity]) {
  let runs = 0;
  let answers = 0;
  const group = new WorkerGroup({ size, task: () => ++runs });
  for (const options of [undefined, { timeout: 60_000 }, undefined]) {
    const results = [];
    nearStackLimit(() => (results[results.length] = group.run(0, options)));
    answers += (await Promise.allSettled(results)).filter(({ value }) => value).length;
  }
  await group.close();
  console.log(`${size} ${answers - runs} ${group.stats.completed - runs}`);
}
process.exit();
