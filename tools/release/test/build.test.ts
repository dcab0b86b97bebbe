import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { markDeclarationsPure } from '../src/pure-declarations.js';
import { nameTypedConstructors } from '../src/typed-constructors.js';

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
    tsconfigRaw: {},
  });
  return outputFiles[0].text;
}

const MODULE = `
  const KEY = Symbol.for('größe 😀');
  const table = { unused: Array.from('table') };
  class Unused { [KEY]() { return 'method'; } }
  class Counted { static first = new Counted(); }
  class Used extends Counted { [KEY]() {} }
  globalThis.names = [Used.name, Used.first instanceof Counted].join();`;

test('a minified bundle drops unused declarations, and keeps the names of classes', async () => {
  expect(await bundle(MODULE)).toMatch(/"table".*"method"/);
  const code = await bundle(markDeclarationsPure(MODULE));
  expect(code).not.toMatch(/"table"|"method"/);
  const realm = {};
  runInNewContext(code, realm);
  expect(realm.names).toBe('Used,true');
});

test('a compiled `using` releases its lock where the engine has no Symbol.dispose', async () => {
  const code = await bundle(`
    import { Mutex } from '@syncraft/locks';
    const mutex = new Mutex();
    { using guard = mutex.tryLock(); states.push(mutex.isLocked); }
    states.push(mutex.isLocked);`);
  const realm = { states: [], performance };
  runInNewContext(
    `const { for: find, iterator, asyncIterator, hasInstance, toStringTag } = Symbol;
    const known = { for: find, iterator, asyncIterator, hasInstance, toStringTag };
    const make = Symbol;
    globalThis.Symbol = Object.assign((name) => make(name), known);
    ${code}`,
    realm,
  );
  expect(realm.states).toEqual([true, false]);
});

test('a class behind a typed constructor is declared under its public name', () => {
  const declarations = `
declare class Box<T = unknown> extends Base<T> implements Iterable<T> {
    #private;
    constructor(value: unknown);
    static from(): void;
    protected peek(): T;
    /** Takes it. */
    take(): T;
}
/** A box. */
declare const Typed: BoxConstructor;
type Typed<T = unknown> = Box<T>;
export { Typed as Box };
`;
  expect(nameTypedConstructors(declarations).replace(/\s+/g, ' ').trim()).toBe(
    '/** A box. */ export interface Box<T = unknown> extends Base<T> { /** Takes it. */ take(): T; } ' +
      '/** A box. */ export declare const Box: BoxConstructor; export {};',
  );
});
