const PAGE_SHIFT = 9;

/** A next-fit allocator of runs of 512-byte pages. Its books are private to the group's thread. */
export class PageAllocator {
  /** At the first page of each allocated run, its length in pages; elsewhere 0. */
  readonly #runs: Uint16Array;
  /** Where the search goes on. It is never inside a run. */
  #cursor = 0;
  #allocated = 0;

  constructor(bytes: number) {
    this.#runs = new Uint16Array(bytes >> PAGE_SHIFT);
  }

  /** The offset of room for `bytes`, which is above 0; or -1 if no free run is long enough. */
  allocate(bytes: number): number {
    const pages = ((bytes - 1) >> PAGE_SHIFT) + 1;
    let first = this.#find(this.#cursor, pages);
    if (first < 0) first = this.#find(0, pages);
    if (first < 0) return -1;
    this.#runs[first] = pages;
    this.#cursor = first + pages;
    this.#allocated++;
    return first << PAGE_SHIFT;
  }

  free(offset: number): void {
    this.#runs[offset >> PAGE_SHIFT] = 0;
    // A light load then stays on the first pages, which are in the cache.
    if (--this.#allocated === 0) this.#cursor = 0;
  }

  #find(from: number, pages: number): number {
    const runs = this.#runs;
    let first = from;
    for (let page = from; page < runs.length; ) {
      if (runs[page] !== 0) {
        page += runs[page];
        first = page;
      } else if (++page - first === pages) {
        return first;
      }
    }
    return -1;
  }
}
