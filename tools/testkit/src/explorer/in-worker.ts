// What `@syncraft/testkit/schedules` is inside an explorer's worker.
import type { Scenario } from './scenario.js';

export * from '../history/index.js';
export { interruptAt, overflowAt } from './overflow.js';

/** A parameter of the compiled test file. */
declare const declaredScenarios: Map<string, Scenario>;

export function explore(name: string, scenario: Scenario): void {
  declaredScenarios.set(name, scenario);
}

export function exploreBroken(name: string, _fault: RegExp, scenario: Scenario): void {
  explore(name, scenario);
}
