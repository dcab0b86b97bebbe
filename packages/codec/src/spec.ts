/**
 * Your own encoding of `T`. Functions cannot travel in a handle, so each thread passes the codec
 * again to `from`. As a map's key codec, it must give equal bytes for equal keys.
 */
export interface Codec<T> {
  /** Throw to refuse the value. The result is copied at once, so its buffer may be reused. */
  encode(value: T): Uint8Array;
  /** `bytes` is a private copy of what `encode` returned, and may be kept. */
  decode(bytes: Uint8Array<ArrayBuffer>): T;
}

interface NamedValues {
  int32: number;
  uint32: number;
  float64: number;
  bigint64: bigint;
  boolean: boolean;
  string: string;
  bytes: Uint8Array;
  any: unknown;
}

export type CodecName = keyof NamedValues;

/** A codec's name, a record such as `{ id: 'int32', name: 'string' }`, or a custom codec. */
export type CodecSpec = CodecName | Codec<unknown> | { readonly [field: string]: CodecSpec };

/** The type of the values that the codec `S` carries. `'any'` gives `unknown`. */
export type CodecValue<S> = CodecSpec extends S
  ? unknown
  : S extends CodecName
    ? NamedValues[S]
    : S extends Codec<infer T>
      ? T
      : { -readonly [Field in keyof S]: CodecValue<S[Field]> };

/** The codecs that suit a value type which is written out, as in `new SharedChannel<Job>(…)`. */
export type CodecFor<T> =
  | Codec<T>
  | { [Name in CodecName]: [T] extends [NamedValues[Name]] ? Name : never }[CodecName]
  | ([T] extends [object] ? { readonly [Field in keyof T]-?: CodecFor<T[Field]> } : never);

/** A spec as plain data, for a handle: `'custom'` stands for each custom codec. */
export type CodecForm = CodecName | 'custom' | { readonly [field: string]: CodecForm };
