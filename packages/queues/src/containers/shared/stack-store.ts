import { LINK, SHAPE_WORDS, ValueStore } from '@syncraft/codec/internal';

/** The newest block, or 0. Each block links to the one beneath it. */
const TOP = SHAPE_WORDS;

export class StackStore<T> extends ValueStore<T> {
  protected link(block: number): void {
    this.arena.set(block + LINK, this.header[TOP]);
    this.arena.set(TOP, block);
    this.count++;
  }

  protected first(): number {
    return this.header[TOP];
  }

  protected unlinkFirst(): void {
    this.arena.set(TOP, this.arena.words[this.header[TOP] + LINK]);
    this.count--;
  }

  protected blocks(): number[] {
    const blocks: number[] = [];
    for (let block = this.header[TOP]; block !== 0; block = this.arena.words[block + LINK]) {
      blocks.push(block);
    }
    return blocks;
  }

  protected reset(): void {
    this.arena.set(TOP, 0);
  }
}
