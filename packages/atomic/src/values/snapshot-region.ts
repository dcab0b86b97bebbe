import type { CodecForm } from '@syncraft/codec';
import { attachCoder, type Coder, createCoder } from '@syncraft/codec/internal';
import { CapacityError, type Handle, HandleError } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkObject,
  createRegion,
  type Layout,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { regionBytes } from './snapshots.js';

/** Bytes for one value unless told: room for a sizeable config. Untouched pages cost nothing. */
const DEFAULT_MAX_BYTES = 2 ** 16;
/** The most bytes for one value, which keeps all the slots within 2 GiB. */
const MAX_BYTES = 2 ** 28;

export interface SnapshotOptions {
  /** The most bytes that a value may encode to, up to 2^28. By default 65,536, or the fixed size. */
  maxBytes?: number | undefined;
}

export interface SnapshotHandle<Kind extends string, T> extends Handle<Kind> {
  readonly value: CodecForm;
  readonly maxBytes: number;
  /** Never present: it carries the value's type. */
  readonly valueType?: T;
}

/** A checked handle, and its coder rebuilt with the options given to `from`. */
export class SnapshotAttachment<Kind extends string, T> extends Attachment<
  SnapshotHandle<Kind, T>
> {
  /** The codec that was given to `from`, as a constructor's options would have it. */
  readonly value: unknown;
  readonly coder: Coder<T>;

  constructor(
    layout: Layout<Kind>,
    handle: SnapshotHandle<Kind, T>,
    options: { value?: unknown } = {},
  ) {
    super(layout, handle);
    this.value = checkObject('options', options).value;
    this.coder = attachCoder('value', handle.value, this.value);
  }
}

/** A constructor's region: attached, or new with `extraBytes` in each slot beyond `maxBytes`. */
export function openSnapshots<Kind extends string, T>(
  layout: Layout<Kind>,
  options: SnapshotOptions & { value?: unknown },
  extraOption: string,
  extraBytes = 0,
): { handle: SnapshotHandle<Kind, T>; coder: Coder<T> } {
  if (options instanceof SnapshotAttachment) {
    const { maxBytes, buffer } = options.handle;
    if (regionBytes(maxBytes + extraBytes) === buffer.byteLength) return options;
    throw new HandleError(
      mismatch('handle.maxBytes', 'the size its memory was made for', maxBytes),
    );
  }
  warnUnknownOptions(layout.kind, options, ['value', 'maxBytes', extraOption]);
  const coder = createCoder<T>('value', checkObject('options', options).value);
  const { fixedSize, form } = coder;
  const { maxBytes = fixedSize < 0 ? DEFAULT_MAX_BYTES : fixedSize } = options;
  checkInteger('maxBytes', maxBytes, Math.max(fixedSize, 0), MAX_BYTES);
  const region = createRegion(layout, regionBytes(maxBytes + extraBytes));
  return { handle: { ...region, value: form, maxBytes }, coder };
}

export function checkFits(bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new CapacityError(`value must encode to at most maxBytes, ${maxBytes}, got ${bytes} bytes`);
}
