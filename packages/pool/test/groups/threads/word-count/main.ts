import { mapConcurrent, ThreadGroup } from '@syncraft/pool';
import { counts } from './tasks.js';

const paths = process.argv.slice(2);

await using group = new ThreadGroup({ module: new URL('./tasks.js', import.meta.url) });
const { countWords } = group.tasks<typeof import('./tasks.js')>();
for await (const total of mapConcurrent(paths, countWords, { concurrency: 8 })) console.log(total);
console.log(counts.get('apple'));
