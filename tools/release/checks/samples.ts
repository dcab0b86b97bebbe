/** The fenced blocks of a page. `name` is the file that a first line such as `// tasks.ts` names. */
function blocksOf(page) {
  return Array.from(page.matchAll(/^```(.*)\n([\s\S]*?)^```/gm), (match) => ({
    fence: match[1],
    code: match[2],
    name: match[2].match(/^\/\/ ([\w.-]+\.[cm]?[jt]s)\b/)?.[1],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** The TypeScript samples of a page, by the rules in CONTRIBUTING.md. */
export function samplesOf(page) {
  const blocks = blocksOf(page);
  const sources = blocks.filter(({ fence }) => /^ts\b/.test(fence));
  return sources.map((block, i) => {
    // For a name that the page uses twice, the nearest block before this one wins.
    const others = [...sources.slice(i).reverse(), ...sources.slice(0, i)];
    const files = new Map(others.filter(({ name }) => name).map(({ name, code }) => [name, code]));
    const entry = block.name ?? 'main.ts';
    files.set(entry, block.code);
    const next = blocks[blocks.indexOf(block) + 1];
    const hasOutput = next?.fence === 'text' && !/^#/m.test(page.slice(block.end, next.start));
    return {
      line: page.slice(0, block.start).split('\n').length,
      entry,
      files: imported(files, entry),
      isRunnable: entry === 'main.ts' && block.fence === 'ts',
      output: hasOutput ? next.code.trim() : undefined,
    };
  });
}

/** An entry, and those of `files` that it mentions, directly or not. */
function imported(files, entry) {
  const needed = new Map([[entry, files.get(entry)]]);
  for (const code of needed.values()) {
    for (const [name, text] of files) {
      if (code.includes(name.replace(/ts$/, 'js'))) needed.set(name, text);
    }
  }
  return needed;
}
