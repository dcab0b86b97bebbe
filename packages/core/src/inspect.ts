/** The method that Node, Bun and Deno call to print an object. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** What the runtime passes to an `[INSPECT]` method. */
export type InspectArguments = [
  depth: number | null,
  options: object,
  inspect: (value: unknown, options: object) => string,
];

/** Prints `label` and then `contents`, as in `Deque(2) [ 1, 2 ]`. */
export function show(label: string, contents: unknown, args: InspectArguments): string {
  const [depth, options, inspect] = args;
  if (depth !== null && depth < 0) return `[${label}]`;
  return `${label} ${inspect(contents, { ...options, depth })}`;
}
