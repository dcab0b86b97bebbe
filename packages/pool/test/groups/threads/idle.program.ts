import { ThreadGroup } from '@syncraft/pool';

// The group is never closed: the process must stay for each task, and then exit.
const group = new ThreadGroup({ module: process.argv[2], size: 2 });
group.run(['echo', 1]).then(async (one) => {
  await group.run(['log', 'from a task']);
  const failure = await group.run(['throw', 'thrown']).catch((reason) => reason);
  console.log(one, failure);
});
