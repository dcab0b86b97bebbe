import { HandleError } from '@syncraft/core';
import { checkFunction, describe, mismatch } from '@syncraft/core/internal';
import { CODEC_NAMES, Coder } from './coder.js';
import { isPlain, stepTo } from './objects.js';
import type { Codec, CodecForm, CodecName } from './spec.js';
import { COMPACT, FAST, KEY, type Style } from './style.js';

/** Levels of records in one spec. It also stops a spec that contains itself. */
const MAX_RECORD_DEPTH = 32;

export interface CoderOptions {
  /** Gives equal keys equal bytes: -0 becomes 0, as in a `Map`, and `'any'` sorts its fields. */
  readonly isKey?: boolean;
  /**
   * What to save when writing text; `'size'` by default. With `'speed'`, a value takes at most twice
   * as many bytes as with UTF-8 text, and two more. Either coder decodes what the other wrote.
   */
  readonly prefer?: 'size' | 'speed';
}

/**
 * Resolves a constructor's option, which defaults to `'any'`. Errors about the spec, and later
 * about values, use `name`.
 */
export function createCoder<T>(name: string, spec: unknown, options?: CoderOptions): Coder<T> {
  const style = options?.isKey ? KEY : options?.prefer === 'speed' ? FAST : COMPACT;
  return build(name, spec === undefined ? 'any' : spec, style, 0) as Coder<T>;
}

/**
 * Rebuilds the coder whose `form` a handle carries. `spec` is the option given to `from`: needed
 * where there is a custom codec, and otherwise only checked. Throws `HandleError` if they disagree.
 */
export function attachCoder<T>(
  name: string,
  form: CodecForm,
  spec?: unknown,
  options?: CoderOptions,
): Coder<T> {
  if (spec !== undefined) createCoder(name, spec);
  return createCoder(name, restore(name, form, spec, 0), options);
}

function isCustom(spec: unknown): spec is Codec<unknown> {
  const { encode, decode } = (spec ?? {}) as Partial<Codec<unknown>>;
  return typeof encode === 'function' || typeof decode === 'function';
}

function build(name: string, spec: unknown, style: Style, depth: number): Coder {
  if (CODEC_NAMES.includes(spec as CodecName)) return new Coder(spec as CodecName, name, style);
  if (isCustom(spec)) {
    checkFunction(`${name}.encode`, spec.encode);
    checkFunction(`${name}.decode`, spec.decode);
    return new Coder('custom', name, style, [], spec);
  }
  if (!isPlain(spec)) {
    const names = CODEC_NAMES.map(describe).join(', ');
    const expected = `a codec (${names}, a record of codecs, or { encode, decode })`;
    throw new TypeError(mismatch(name, expected, spec));
  }
  if (depth === MAX_RECORD_DEPTH) {
    throw new RangeError(`${name} must be within ${MAX_RECORD_DEPTH} levels of records, got more`);
  }
  const fields = Object.keys(spec).map((key) => ({
    key,
    coder: build(name + stepTo(key), spec[key], style, depth + 1),
  }));
  return new Coder('record', name, style, fields);
}

/** The spec that `form` came from. Fields keep the handle's order, which fixes the layout. */
function restore(name: string, form: unknown, spec: unknown, depth: number): unknown {
  if (form === 'custom') {
    if (isCustom(spec)) return spec;
    throw new HandleError(mismatch(name, 'the custom codec, passed again to from()', spec));
  }
  if (CODEC_NAMES.includes(form as CodecName)) {
    if (spec === undefined || spec === form) return form;
    throw new HandleError(mismatch(name, `${describe(form)}, as in the handle`, spec));
  }
  if (!isPlain(form) || depth === MAX_RECORD_DEPTH) {
    throw new HandleError(mismatch(`handle.${name}`, 'a codec', form));
  }
  const keys = Object.keys(form);
  const given = spec as Record<string, unknown> | undefined;
  const hasSameFields = () =>
    isPlain(spec) &&
    Object.keys(spec).length === keys.length &&
    keys.every((key) => Object.hasOwn(spec, key));
  if (spec !== undefined && !hasSameFields()) {
    throw new HandleError(
      mismatch(name, `a record of { ${keys.join(', ')} }, as in the handle`, spec),
    );
  }
  return Object.fromEntries(
    keys.map((key) => [key, restore(name + stepTo(key), form[key], given?.[key], depth + 1)]),
  );
}
