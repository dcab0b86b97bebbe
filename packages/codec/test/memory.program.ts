import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createCoder } from '@syncraft/codec/internal';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const coder = createCoder('value', 'any', { prefer: 'speed' });

function carry(value) {
  const bytes = coder.encode(value);
  const copy = coder.decode(bytes, 0, bytes.length);
  bytes.release();
  return copy;
}

/** The bytes that `work` leaves alive. */
function retainedBy(work) {
  const measure = () => {
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = measure();
  work();
  return measure() - before;
}

const tableBytes = retainedBy(() => {
  for (let i = 0; i < 20_000; i++) carry({ [`${i}`.padEnd(400, '-')]: i });
});

const message = Array.from({ length: 200 }, (_, i) => `${i}`.padEnd(200, 'я'));
const kept = [];
const keep = () => {
  for (let i = 0; i < 200; i++) kept.push(carry(message)[100]);
};
keep();
console.log(JSON.stringify({ tableBytes, bytesPerField: retainedBy(keep) / 200 }));
