import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A map that is kept in a file, a line for each entry, so that an interrupted run loses nothing. */
export class Cache<Value> {
  readonly #file: string;
  readonly #entries: Map<string, Value>;

  constructor(file: string) {
    mkdirSync(dirname(file), { recursive: true });
    const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
    this.#file = file;
    this.#entries = new Map(lines.map((line) => JSON.parse(line)));
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key);
  }

  set(key: string, value: Value): void {
    this.#entries.set(key, value);
    appendFileSync(this.#file, `${JSON.stringify([key, value])}\n`);
  }
}
