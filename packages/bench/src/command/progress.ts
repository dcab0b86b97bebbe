const CLEAR_LINE = '\r\x1b[K';

/** Says on standard error what is being measured: in place on a terminal, else a line a case. */
export class Progress {
  readonly #total: number;
  readonly #started = performance.now();
  #done = 0;
  #lastCase = '';

  /** `total` counts each implementation of each variant. */
  constructor(total: number) {
    this.#total = total;
  }

  begin(id: string, variant: string): void {
    const { stderr } = process;
    const position = `[${this.#done}/${this.#total}]`;
    if (stderr.isTTY) {
      const line = `${position} ${id} ${variant}${this.#timeLeft()}`;
      stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    } else if (id !== this.#lastCase) {
      stderr.write(`${position} ${id}\n`);
    }
    this.#lastCase = id;
  }

  advance(count: number): void {
    this.#done += count;
    this.clear();
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }

  #timeLeft(): string {
    if (this.#done === 0) return '';
    const each = (performance.now() - this.#started) / this.#done / 1000;
    const seconds = Math.ceil(each * (this.#total - this.#done));
    return `, about ${seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
  }
}
