import { bytesOfSize, type Item, textsOfSize } from '../../corpus.js';

/** From 16 B to 1 MiB, each four times the last. */
export const SIZES = Array.from({ length: 9 }, (_, i) => 16 * 4 ** i);
/** From 16 B to 1 MiB, each sixteen times the last. */
export const FEW_SIZES = SIZES.filter((_, i) => i % 2 === 0);

let items: Item[] | undefined;

/** Pieces of the corpus's READMEs. A process measures one variant, so it keeps one list. */
export function sizedItems({ data, size }: { data: 'text' | 'bytes'; size: number }): Item[] {
  items ??= (data === 'text' ? textsOfSize : bytesOfSize)(size, 200);
  return items;
}
