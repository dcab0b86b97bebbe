import { createError, describe, errorKind } from '@syncraft/core/internal';

/** A thrown value, as data. A structured clone would drop an error's name, code and other fields. */
export type PackedError =
  | { value: unknown }
  | { list: PackedError[] }
  | { record: [key: string, value: PackedError][] }
  | { kind: string; fields: [key: string, value: PackedError, isEnumerable: boolean][] };

/** Levels of `cause` and `errors` to keep. It also ends a cycle. */
const MAX_DEPTH = 8;
/** Levels down to which an object that cannot be cloned keeps the fields that can. Below lie sockets. */
const SALVAGE_DEPTH = 1;

/** Gives something that can be cloned, whatever was thrown. */
export function packError(thrown: unknown, depth = 0): PackedError {
  try {
    if (depth > MAX_DEPTH) return { value: undefined };
    if (Array.isArray(thrown)) return { list: thrown.map((item) => packError(item, depth + 1)) };
    if (!(thrown instanceof Error)) return { value: structuredClone(thrown) };
    const keys = new Set([
      'name',
      'message',
      'stack',
      'code',
      ...Object.getOwnPropertyNames(thrown),
    ]);
    const enumerable = Object.keys(thrown);
    return {
      kind: errorKind(thrown),
      fields: [...keys]
        .filter((key) => key in thrown)
        .map((key) => [
          key,
          packError(thrown[key as keyof Error], depth + 1),
          enumerable.includes(key),
        ]),
    };
  } catch {
    return salvage(thrown, depth);
  }
}

function salvage(thrown: unknown, depth: number): PackedError {
  if (typeof thrown !== 'object' || depth > SALVAGE_DEPTH) {
    return { value: `[${describe(thrown)}, which cannot be cloned]` };
  }
  // Descriptors, because it may have been a getter that threw.
  const fields = Object.entries(Object.getOwnPropertyDescriptors(thrown));
  return { record: fields.map(([key, { value }]) => [key, packError(value, depth + 1)]) };
}

export function unpackError(packed: PackedError): unknown {
  if ('value' in packed) return packed.value;
  if ('list' in packed) return packed.list.map(unpackError);
  if ('record' in packed) {
    return Object.fromEntries(packed.record.map(([key, field]) => [key, unpackError(field)]));
  }
  const error = createError(packed.kind);
  for (const [key, field, enumerable] of packed.fields) {
    const value = unpackError(field);
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}
