// How a coder writes a value. A decoder need not know: it reads every style.

/** Never longer than the canonical styles. */
export const COMPACT = 0;
/** Text is copied as the engine holds it, which can take twice the bytes. */
export const FAST = 1;
/** Equal values have equal bytes, in every runtime: text is WTF-8, and `'any'` sorts its fields. */
export const CANONICAL = 2;
/** `CANONICAL`, and -0 is written as 0. */
export const KEY = 3;

export type Style = typeof COMPACT | typeof FAST | typeof CANONICAL | typeof KEY;

export function isCanonical(style: Style): boolean {
  return style >= CANONICAL;
}
