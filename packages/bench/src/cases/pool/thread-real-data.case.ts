import { marked } from 'marked';
import { bytesOfSize, checksum, checksumOf, corpus, type Item, textsOfSize } from '../../corpus.js';
import { defineCase, type Implementation } from '../../index.js';
import { callers } from './callers.js';
import { type PoolSettings, type Run, threadPools } from './thread-pools.js';

type Params = { work: Work; callers: number; threads: number };
type Work = keyof typeof WORK;

const THREADS = 2;
const CALLERS = 64;
const WARM_UP_MS = 1500;
/** What the moved buffers hold. Each caller has a copy of its own. */
const megabyte = () => bytesOfSize(2 ** 20, 2).slice(0, 1);

const WORK = {
  lines: { name: 'echo', items: () => corpus('lines') },
  documents: { name: 'echo', items: () => corpus('documents') },
  text: { name: 'echo', items: () => textsOfSize(6000, 200) },
  rows: { name: 'echo', items: () => corpus('rows') },
  bytes: { name: 'echo', items: () => corpus('bytes') },
  // A moved buffer goes to one thread, so here our threads too take several tasks at a time.
  moved: { name: 'echo', items: megabyte, isMoved: true, tasksPerThread: CALLERS / THREADS },
  throws: { name: 'fail', items: () => corpus('lines') },
  io: {
    name: 'awaitIo',
    items: () => corpus('lines'),
    tasksPerThread: CALLERS / THREADS,
    awaits: true,
  },
  priorities: { name: 'echo', items: () => corpus('lines') },
  markdown: { name: 'renderMarkdown', items: () => textsOfSize(6000, 40) },
};

const LABELS: Partial<Record<Work, string>> = {
  lines: 'A task on a thread that echoes a line of text',
  documents: 'A task on a thread that echoes a package.json',
  markdown: 'A task on a thread that renders 6 KB of Markdown',
};

/** The call that a caller makes, which gives the checksum of what came back. */
function calling(work: Work, run: Run): (i: number) => Promise<number> {
  const items: Item[] = WORK[work].items();
  const sum = (result: unknown): number => checksum(result as Item);
  const item = (i: number): Item => items[i % items.length];
  if (work === 'throws') return (i) => run(item(i)).then(Number, (error) => sum(error.message));
  if (work === 'priorities') return (i) => run(item(i), Math.imul(i, 0x9e3779b1) >>> 29).then(sum);
  if (work !== 'moved') return (i) => run(item(i)).then(sum);
  const free = Array.from({ length: CALLERS }, () => (items[0] as Uint8Array).slice());
  return (): Promise<number> =>
    run(free.pop()).then((bytes) => free.push(bytes as (typeof free)[0]) && sum(bytes));
}

/** Three threads each compile the codec, which on two cores outlasts the harness's own warm-up. */
async function warmUp(count: number, call: (i: number) => Promise<number>): Promise<void> {
  const round = callers(count, call, () => {});
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end; ) await round(512);
}

function using(start: (settings: PoolSettings) => Promise<Run>): Implementation<Params> {
  return {
    async setup({ params, latency }) {
      const pipeline =
        params.callers === 1 ? 1 : params.work === 'markdown' ? 2 : CALLERS / THREADS;
      const run = await start({ ...WORK[params.work], threads: THREADS, pipeline });
      const call = calling(params.work, run);
      await warmUp(params.callers, call);
      return { run: callers(params.callers, call, latency) };
    },
  };
}

let rendered: string[] | undefined;

function expectedItems(work: Work): Item[] {
  if (work !== 'markdown') return WORK[work].items();
  rendered ??= WORK.markdown.items().map((text) => marked.parse(text) as string);
  return rendered;
}

/** For each kind of work, the target and the aim as multiples of the faster peer's rate. */
const GOALS: [work: Work, callers: number, target: number, aim?: number][] = [
  ['lines', CALLERS, 5, 10],
  ['documents', CALLERS, 1.5, 3],
  ['text', CALLERS, 1.5, 3],
  ['rows', CALLERS, 1.5, 3],
  ['bytes', CALLERS, 1, 2],
  ['moved', CALLERS, 1, 2],
  ['throws', CALLERS, 1, 2],
  ['io', CALLERS, 0.95],
  ['priorities', CALLERS, 5],
  ['markdown', CALLERS, 0.95],
  ['documents', 1, 1, 2],
];

export default defineCase<Params>({
  title:
    'Two threads echo real data to `callers` tasks (a line, a package.json, 6 KB of text, 500 rows, ' +
    '64 KB copied or 1 MB moved), throw, await 2 ms, keep to 8 priorities, or render Markdown',
  unit: 'task',
  variants: GOALS.map(([work, callers]) => ({ work, callers, threads: THREADS })),
  extra: ({ work, callers }) => callers === 1 || LABELS[work] === undefined,
  label: ({ work, callers }) => (callers === 1 ? undefined : LABELS[work]),
  step: ({ callers }) => callers,
  expected: (n, { work }) => checksumOf(expectedItems(work), n),
  implementations: threadPools(using),
  targets: GOALS.flatMap(([work, callers, speedup, aim]) => {
    const target = { of: 'ThreadGroup', at: { work, callers }, vs: ['piscina', 'tinypool'] };
    return [{ ...target, speedup }, ...(aim ? [{ ...target, speedup: aim, aim: true }] : [])];
  }),
});
