/** The typed arrays of the codecs whose items a ring moves as numbers, without encoding them. */
export type NumberArray = Int32Array | Uint32Array | Float64Array;

/** By the name of the codec. */
export const NUMBER_ARRAYS: Readonly<
  Record<string, (new (buffer: ArrayBufferLike, offset: number) => NumberArray) | undefined>
> = { int32: Int32Array, uint32: Uint32Array, float64: Float64Array };
