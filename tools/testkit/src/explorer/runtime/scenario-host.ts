import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { compileFunction, runInNewContext } from 'node:vm';
import { toLiteral } from '../../history/literal.js';
import { Recorder } from '../../history/recorder.js';
import type { Scenario, ThreadTools } from '../scenario.js';
import { Action, type Control, MAIN, MAX_BUFFERS, NOWHERE, Word } from './control.js';
import { EventLoop } from './event-loop.js';
import { ScheduledThread } from './scheduled-thread.js';
import { installStandIns } from './stand-ins.js';

/** V8 feels no pressure from shared memory, so a worker collects after this much of it. */
const COLLECT_BYTES = 256 << 20;
/** The most that one buffer counts for: a small scenario leaves the rest of a large one untouched. */
const TOUCHED_BYTES = 1 << 20;
/** What a growable buffer counts for: the address space runs out after tens of thousands. */
const RESERVATION_BYTES = 256 << 10;

/** Which scenario to run. A new `load` number asks for fresh modules. */
export interface ScenarioRef {
  readonly file: string;
  readonly name: string;
  readonly load: number;
}

/** The result of `setup`, as it travels to a thread. */
export interface SerializedState {
  readonly fields: Record<string, unknown>;
  /** For each field that holds a handle, the number of its class. */
  readonly classes: Record<string, number>;
  readonly buffers: SharedArrayBuffer[];
}

interface Attachable {
  from?(handle: unknown): unknown;
}

function findBuffers(value: unknown, found: Set<SharedArrayBuffer>): void {
  if (typeof value !== 'object' || value === null) return;
  if (value instanceof SharedArrayBuffer) found.add(value);
  else if (ArrayBuffer.isView(value)) findBuffers(value.buffer, found);
  else for (const field of Object.values(value)) findBuffers(field, found);
}

/** What one worker keeps between schedules: its scheduled thread, its loop and its copy of the scenario. */
export class ScenarioHost {
  readonly thread: ScheduledThread;
  readonly loop: EventLoop;
  readonly tools: ThreadTools;
  readonly #programs = new Map<string, (...args: unknown[]) => Attachable[]>();
  #load = -1;
  #scenario: Scenario | undefined;
  #classes: Attachable[] = [];
  #garbage = 0;

  constructor(control: Control, index: number) {
    this.thread = new ScheduledThread(control, index);
    this.loop = new EventLoop(this.thread);
    this.tools = this.#createTools();
    installStandIns(this.thread, this.loop);
  }

  /** Joins the current schedule. Code that was cut off may have left its modules in any state. */
  enter({ file, name, load }: ScenarioRef): Scenario {
    const isStale = load !== this.#load || this.thread.scheduler.isAbandoned;
    this.thread.reset();
    this.loop.reset();
    if (isStale) {
      const declared = new Map<string, Scenario>();
      this.#classes = this.#program(file)(createRequire(file), {}, declared);
      this.#scenario = declared.get(name);
      this.#load = load;
      // Loading may have read the clock or drawn random numbers.
      this.thread.reset();
    }
    if (this.#scenario === undefined) throw new Error(`Declare "${name}" as the test file loads`);
    return this.#scenario;
  }

  serialize(shared: object): SerializedState {
    const fields: SerializedState['fields'] = {};
    const classes: SerializedState['classes'] = {};
    for (const [key, value] of Object.entries(shared)) {
      const id = value?.handle ? this.#classes.indexOf(value.constructor) : -1;
      const isAttachable = this.#classes[id]?.from !== undefined;
      fields[key] = isAttachable ? value.handle : value;
      if (isAttachable) classes[key] = id;
    }
    const buffers = new Set<SharedArrayBuffer>();
    findBuffers(fields, buffers);
    if (buffers.size === 0 || buffers.size > MAX_BUFFERS) {
      throw new RangeError(`setup must return an object with 1 to ${MAX_BUFFERS} shared buffers`);
    }
    this.#share([...buffers]);
    return { fields, classes, buffers: [...buffers] };
  }

  deserialize({ fields, classes, buffers }: SerializedState): object {
    this.#share(buffers);
    for (const key in classes) fields[key] = this.#classes[classes[key]].from?.(fields[key]);
    return fields;
  }

  reportError(error: unknown): void {
    const { index, control } = this.thread;
    const lines = String((error as Error)?.stack ?? error).split('\n');
    const text = lines.filter((line) => !/^\s+at .*(\.mjs:|node:)/.test(line)).join('\n');
    control.errors.write(`${index === MAIN ? 'The main thread' : `Thread ${index}`} threw ${text}`);
  }

  #share(buffers: SharedArrayBuffer[]): void {
    this.thread.share(buffers);
    for (const { byteLength, growable } of buffers) {
      this.#garbage += Math.min(byteLength, TOUCHED_BYTES) + (growable ? RESERVATION_BYTES : 0);
    }
    if (this.#garbage < COLLECT_BYTES) return;
    this.#garbage = 0;
    if (globalThis.gc === undefined) setFlagsFromString('--expose-gc');
    globalThis.gc ??= runInNewContext('gc');
    globalThis.gc?.();
  }

  #program(file: string): (...args: unknown[]) => Attachable[] {
    const parameters = ['require', 'module', 'declaredScenarios'];
    const program =
      this.#programs.get(file) ??
      (compileFunction(readFileSync(file, 'utf8'), parameters, { filename: file }) as never);
    this.#programs.set(file, program);
    return program;
  }

  #createTools(): ThreadTools {
    const { thread, loop } = this;
    const { index, control, scheduler } = thread;
    // While an abandoned thread unwinds, the logs already belong to a later schedule.
    const recorder = new Recorder(index, {
      beforeCall: () => thread.startCall(),
      tick: () => (scheduler.isAbandoned ? 0 : control.words[Word.ticks]++),
      write: (text) => scheduler.isAbandoned || control.history.write(text),
    });
    return {
      index,
      record: (target) => recorder.record(target),
      call: (name, args, run) => recorder.call(name, args, run),
      step() {
        thread.startStep(Action.step, NOWHERE);
        thread.finishStep(0, 0, false);
      },
      note(value) {
        if (!scheduler.isAbandoned) control.values.write(`[${index},1,${toLiteral(value)}],`);
      },
      sleep: (ms) => new Promise((resolve) => loop.setTimeout(resolve, ms)),
      sleepSync: (ms) => void thread.block(control.clock[0] + ms),
    };
  }
}
