// Makes each call at every depth near the end of the stack. It runs in a thread of its own, because
// a function that has never run needs far more stack than one that has.
import * as queues from '@syncraft/queues';

const TYPES = { ...queues };

/** Frames from the end of the stack at which calls are made: past the 48 KB that some calls ask for. */
const FRAMES = 700;

/** Calls `call` on the way back from an overflow, from the deepest frame up. */
function atEveryDepth(call, padding) {
  let left = FRAMES;
  const descend = () => {
    try {
      descend();
    } catch {}
    if (left-- > 0) call();
  };
  Reflect.apply(descend, undefined, Array(padding).fill(0));
}

const CODECS = {
  int32: [(n) => n, (n) => n],
  string: [(n) => `${n}`.padEnd(100, 'я'), (text) => Number.parseInt(text, 10)],
  any: [(n) => ({ n }), (item) => item.n],
  record: [(n) => ({ n }), (item) => item.n],
  custom: [(n) => n, (n) => n],
};
const SPECS = {
  record: { n: 'int32' },
  custom: {
    encode: (n) => new Uint8Array(Int32Array.of(n).buffer),
    decode: (bytes) => new Int32Array(bytes.buffer)[0],
  },
};

function create({ type, codec = 'int32', options }) {
  const [toItem, toNumber] = CODECS[codec];
  const all = { ...options };
  if (type.startsWith('Shared')) all.value = SPECS[codec] ?? codec;
  if (type.includes('Priority')) all.priority = toNumber;
  const subject = new TYPES[type](/Deque|Linked/.test(type) ? [] : all);
  return { subject, toItem, toNumber };
}

/** Runs `call` at every depth, twice, and returns what it gave where it did not throw. */
async function collect(call) {
  const results = Array(2 * FRAMES).fill(undefined);
  let count = 0;
  let overflows = 0;
  for (const padding of [0, 5]) {
    atEveryDepth(() => {
      const index = count++;
      try {
        results[index] = { index, value: call(index) };
      } catch (error) {
        if (error.name === 'RangeError') overflows++;
        else results[index] = { index, error };
      }
    }, padding);
  }
  const made = results.filter(Boolean);
  const outcomes = await Promise.allSettled(made.map(({ value, error }) => error ?? value));
  const done = [];
  for (const [i, { value, reason }] of outcomes.entries()) {
    if (made[i].error) throw made[i].error;
    if (reason === undefined) done.push({ index: made[i].index, value });
    else if (reason instanceof RangeError) overflows++;
    else throw reason;
  }
  return { done, overflows };
}

const sorted = (numbers) => numbers.sort((a, b) => a - b);

/** Sends numbers, and reports those whose call returned and those that are then in the subject. */
export async function send({ method, isBatch, hasReceivers, ...spec }) {
  const { subject, toItem, toNumber } = create(spec);
  const items = Array.from({ length: 2 * FRAMES }, (_, n) => toItem(n));
  const receives = hasReceivers
    ? items.map((_, n) => subject.receive(n % 2 ? {} : { timeout: 60_000 }))
    : [];
  const { done, overflows } = await collect((n) =>
    subject[method](isBatch ? [items[n]] : items[n]),
  );
  if (hasReceivers) subject.close();
  const held = subject.toArray();
  for (const outcome of await Promise.allSettled(receives)) {
    if (outcome.status === 'fulfilled') held.push(outcome.value);
    else if (!(outcome.reason instanceof queues.ClosedError)) throw outcome.reason;
  }
  return {
    overflows,
    expected: done.filter(({ value }) => value !== false).map(({ index }) => index),
    found: sorted(held.map(toNumber)),
    handle: subject.handle,
  };
}

/** Receives from a filled subject, and reports what the calls gave together with what is left. */
export async function receive({ method, isBatch, hasSenders, ...spec }) {
  const { subject, toItem, toNumber } = create(spec);
  const expected = Array.from({ length: 4 * FRAMES + 1 }, (_, n) => n);
  const sends = expected.map((n) => (subject.push ?? subject.send).call(subject, toItem(n)));
  const { done, overflows } = await collect(() =>
    isBatch ? subject[method](2) : subject[method](),
  );
  const found = done.flatMap(({ value }) => value ?? []);
  if (hasSenders)
    while (found.length < expected.length) found.push(await subject.receive({ timeout: 2000 }));
  await Promise.all(sends);
  found.push(...subject.toArray());
  return { overflows, expected, found: sorted(found.map(toNumber)), handle: subject.handle };
}

/** For event queues and broadcasts, which count. Half of the receivers wait from the start. */
export async function count(type) {
  const subject = new TYPES[type](type.includes('Broadcast') ? { capacity: 2 * FRAMES } : {});
  const receiver = subject.subscribe?.() ?? subject;
  const waiting = Array.from({ length: 50 }, () => receiver.receive());
  const sends = await collect(() => subject.send(1));
  await Promise.all(waiting);
  const receives = await collect(() => receiver.tryReceive());
  let found = waiting.length + receives.done.filter(({ value }) => value).length;
  while (receiver.tryReceive()) found++;
  return { overflows: sends.overflows + receives.overflows, expected: sends.done.length, found };
}

/** Overflows on the way down, so that the calls have been optimized by the time that one fails. */
export function sendWhileRecursing(options) {
  const channel = new queues.SharedChannel(options);
  let sent = 0;
  const visit = () => {
    channel.sendSync('visit');
    sent++;
    visit();
  };
  for (let padding = 0; padding < 16; padding++) {
    try {
      visit(...Array(padding));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return { expected: sent, found: channel.size + channel.dropped, handle: channel.handle };
}

/** Each send has a signal and finds a turn of the event loop due. */
export async function sendWhenATurnIsDue() {
  const channel = new queues.SharedChannel({ capacity: 4096, value: 'int32' });
  const options = { signal: new AbortController().signal };
  await channel.send(-1, options);
  for (const end = performance.now() + 10; performance.now() < end; );
  const { done } = await collect((n) => channel.send(n, options));
  await channel.send(-1, options);
  return { expected: done.length + 2, found: channel.size };
}
