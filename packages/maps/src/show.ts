import { type InspectArguments, show } from '@syncraft/core/internal';

/** Prints as the built-in collection does, under another name: `IntMap(1) { 7 => 'a' }`. */
export function showAs(
  name: string,
  contents: Map<unknown, unknown> | Set<unknown>,
  args: InspectArguments,
): string {
  const label = `${name}(${contents.size})`;
  const text = show(label, contents, args);
  return text.startsWith(label) ? `${label} ${text.slice(text.indexOf('{'))}` : text;
}
