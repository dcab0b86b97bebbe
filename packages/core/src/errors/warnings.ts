/** The most warnings that are remembered, and so printed. Option names can come from data. */
const MAX_WARNINGS = 100;
/** The most edits between a misspelt name and the name that is suggested for it. */
const MAX_EDITS = 2;

const printed = new Set<string>();

/** Prints a `SyncraftWarning`, once in each thread, for a mistake that must not become an error. */
export function warnOnce(message: string): void {
  if (printed.has(message) || printed.size === MAX_WARNINGS) return;
  printed.add(message);
  if (typeof globalThis.process?.emitWarning === 'function')
    process.emitWarning(message, 'SyncraftWarning');
  else console.warn(`SyncraftWarning: ${message}`);
}

/** The first of `names` that `key` looks like a misspelling of. */
export function nearMiss(key: string, names: readonly string[]): string | undefined {
  const lower = key.toLowerCase();
  return names.find((name) => {
    const edits = Math.min(MAX_EDITS, name.length >> 2);
    return lower.includes(name.toLowerCase()) || isWithin(lower, name.toLowerCase(), edits);
  });
}

/** Whether so many insertions, deletions and replacements can turn `a` into `b`. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), edits);
  return (
    edits > 0 &&
    (isWithin(a.slice(1), b, edits - 1) ||
      isWithin(a, b.slice(1), edits - 1) ||
      isWithin(a.slice(1), b.slice(1), edits - 1))
  );
}

/** For constructors: warns of each key of `options` that is not one of `names`. */
export function warnUnknownOptions(type: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object') return;
  for (const key in options) {
    if (names.includes(key)) continue;
    const meant = nearMiss(key, names);
    const advice = meant ? `Did you mean "${meant}"?` : `Its options are ${names.join(', ')}.`;
    warnOnce(`${type} ignores the unknown option "${key}". ${advice}`);
  }
}
