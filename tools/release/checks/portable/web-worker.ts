import { createThreadHandle } from '@syncraft/core';
import { work } from './scenarios.js';

if (location.search === '?no-wait-async') Atomics.waitAsync = undefined;

self.onmessage = ({ data }) =>
  work(data).then(
    () => postMessage({}),
    (error) => postMessage({ error }),
  );
postMessage(await createThreadHandle());
