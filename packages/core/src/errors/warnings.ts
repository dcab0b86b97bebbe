/** The most warnings that are remembered, and so printed. Option names can come from data. */
const MAX_WARNINGS = 100;
/** The most edits between a misspelt name and the name that is suggested for it. */
const MAX_EDITS = 2;

const printed = /* @__PURE__ */ new Set<string>();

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

/** The options that calls share, each with the likely ways to misspell it. */
const CALL_OPTIONS: Record<string, RegExp> = {
  timeout: /t[im]{2}e?.?[out]{2}/i,
  signal: /si[gn]{2}a?l|abort/i,
  priority: /^pr[io]{2}/i,
  permits: /^permit/i,
};

/** For calls, which may be given an object that serves other ends too: warns only of near misses. */
export function warnMisspeltOptions(options: object): void {
  for (const key in options) {
    if (key in CALL_OPTIONS) continue;
    for (const name in CALL_OPTIONS) {
      if (name in options || !CALL_OPTIONS[name].test(key)) continue;
      warnOnce(`The option "${key}" is ignored. Did you mean "${name}"?`);
    }
  }
}
