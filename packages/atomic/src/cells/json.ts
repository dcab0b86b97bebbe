import { checkJSON } from '@syncraft/core/internal';

/** JSON has no bigint, -0, NaN or infinity, so those are written as strings. */
export function toJsonItem(value: unknown): unknown {
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'boolean' || Number.isFinite(value) ? value : String(value);
}

// An item that neither function recognises is left for the array's constructor to refuse.

export function parseBigInts(json: readonly unknown[]): bigint[] {
  const isDecimal = (item: unknown) => typeof item === 'string' && /^-?\d+$/.test(item);
  return checkJSON(json).map((item) =>
    isDecimal(item) ? BigInt(item as string) : item,
  ) as bigint[];
}

export function parseFloats(json: readonly unknown[]): number[] {
  const spelled: unknown[] = ['-0', 'NaN', 'Infinity', '-Infinity'];
  return checkJSON(json).map((item) => (spelled.includes(item) ? Number(item) : item)) as number[];
}
