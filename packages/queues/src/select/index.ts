export { type SelectResult, select, trySelect } from './select.js';
export type { SelectCase } from './select-case.js';
export { fanIn, fanOut, type TurnoutOptions, turnout } from './turnout.js';
