import { check, handlesOf, scenarios, types, WORKERS } from './scenarios.js';

/** Runs the families on workers that `start` gives as `{ run(message), terminate(), watched }`. */
export async function runFamilies(start) {
  const workers = await Promise.all(Array.from({ length: WORKERS }, start));
  const passed = [];
  for (const [name, { create, main, after }] of Object.entries(scenarios)) {
    if (!main) continue;
    const shared = create();
    const handles = handlesOf(shared);
    await Promise.all([
      ...workers.map((worker, id) => worker.run({ name, handles, id })),
      main(shared),
    ]);
    after?.(shared);
    passed.push(name);
  }
  await Promise.all(workers.map((worker) => worker.terminate()));
  return passed;
}

export async function runRecovery(start) {
  const worker = await start();
  const shared = scenarios.recovery.create();
  types.recoverOnExit(worker.watched, shared.mutex);
  worker.run({ name: 'recovery', handles: handlesOf(shared) });
  await shared.isHeld.waitFor((isHeld) => isHeld);
  if (!globalThis.Deno) worker.terminate();
  const { ownerDied, value } = await shared.mutex.lock();
  const before = Atomics.load(value, 0);
  await new Promise((resolve) => setTimeout(resolve, 50));
  check([ownerDied, Atomics.load(value, 0)], [true, before]);
  return ['recovery'];
}
