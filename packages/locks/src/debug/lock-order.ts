import { threadId } from '@syncraft/core';
import { builtinModule } from '@syncraft/core/internal';
import type { LockInfo, TrackedHold } from './holds.js';
import { describeCall, report, type Trace } from './report.js';

/*
 * As in Linux's lockdep: each wait for a lock while holding another is an edge in a graph. A cycle
 * in it is a deadlock that the right timing would bring about, even if this run got through.
 */

/** "A task held `from` when it asked for `to`", as plain data that can go to another thread. */
interface Edge {
  readonly from: string;
  readonly to: string;
  readonly thread: number;
  readonly calls: readonly string[];
}

/** The most edges that are kept, since keys of a `KeyedMutex` may come without end. */
const MAX_EDGES = 50_000;
/** The most edges that one search follows. It goes by breadth, so it finds short cycles first. */
const MAX_SEARCHED = 1000;

const graph = new Map<string, Map<string, Edge>>();
let edgeCount = 0;
/** Takes the edges between shared locks to the main thread, which sees cycles that span threads. */
let channel: { postMessage(edge: Edge): void } | undefined;

function findPath(from: string, to: string): Edge[] | undefined {
  const paths = new Map<string, Edge[]>([[from, []]]);
  let searched = 0;
  for (const [key, path] of paths) {
    const last = graph.get(key)?.get(to);
    if (last) return [...path, last];
    for (const edge of graph.get(key)?.values() ?? []) {
      if (searched++ >= MAX_SEARCHED) break;
      if (!paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
    }
  }
  return undefined;
}

function addEdge(edge: Edge): void {
  const edges = graph.get(edge.from) ?? new Map<string, Edge>();
  if (edges.has(edge.to)) return;
  graph.set(edge.from, edges.set(edge.to, edge));
  const cycle = findPath(edge.to, edge.from)?.concat(edge);
  // A cycle within one other thread is that thread's to report.
  if (cycle?.some(({ thread }) => thread === threadId || thread !== edge.thread)) {
    const order = cycle.length === 2 ? 'in both orders' : 'in a circular order';
    report(
      `${cycle.length} locks are taken ${order}, which can deadlock. Take them with lockAll`,
      cycle.flatMap(({ calls }) => calls),
    );
  }
  if (++edgeCount <= MAX_EDGES) return;
  const [[oldest, dropped]] = graph;
  edgeCount -= dropped.size;
  graph.delete(oldest);
}

/** Notes that a task with these holds has asked for `lock`, and would wait for it. */
export function noteOrder(holds: readonly TrackedHold[], lock: LockInfo, trace: Trace): void {
  for (const hold of lock.isOrdered ? holds : []) {
    const from = hold.lock;
    if (!from.isOrdered || from.key === lock.key || graph.get(from.key)?.has(lock.key)) continue;
    const isShared = from.key.startsWith('shared:') && lock.key.startsWith('shared:');
    const calls = [
      describeCall(`${isShared ? `Thread ${threadId}` : 'A task'} took ${from.name}:`, hold.trace),
      describeCall(`and then asked for ${lock.name}:`, trace),
    ];
    const edge = { from: from.key, to: lock.key, thread: threadId, calls };
    addEdge(edge);
    if (isShared) channel?.postMessage(edge);
  }
}

export function shareLockOrder(): void {
  const threads = builtinModule('node:worker_threads');
  if (threads?.BroadcastChannel === undefined) return;
  const port = new threads.BroadcastChannel('syncraft.lock-order');
  const isListener = threadId === 0;
  port.onmessage = (event) => isListener && addEdge((event as { data: Edge }).data);
  port.unref?.();
  if (!isListener) {
    channel = port;
    return;
  }
  process.on('exit', () => {
    const receive = () => threads.receiveMessageOnPort(port as never);
    // Only Node can read a BroadcastChannel without its event loop.
    if (process.versions.bun || process.versions.deno) return;
    for (let next = receive(); next; next = receive()) addEdge(next.message);
  });
}
