import { checkFunction, describe, mismatch } from '../errors/arguments.js';
import { HandleError } from '../errors/errors.js';
import { ATTACH, type Handle, isSharedBuffer } from './region.js';
import { arrangeRecovery } from './shared-recovery.js';
import { type Declaration, inherited, publish, registry } from './shared-registry.js';
import { threadId } from './thread.js';

interface Attachable {
  readonly handle: Handle;
  [ATTACH]?(handle: Handle): unknown;
}

/**
 * Declares a `Shared*` object under a name, like a package-level variable in Go. Put the call at
 * the top of a module that every thread imports: each then has the same object, and whatever a
 * dead thread held in it is recovered.
 *
 * The main thread makes the object, so it must reach the call before it starts the threads that
 * use it. In every other thread `create` runs too, to supply the type and its codecs and
 * callbacks, and what it made is thrown away. So `create` should do nothing but make and fill it.
 *
 * Throws `HandleError` in a worker that was started before the name was declared, or if the name
 * stands for another type, other codecs or another size. Settings that change neither, such as a
 * semaphore's permits, are not compared: the first declaration holds.
 */
export function shared<T extends { readonly handle: Handle }>(name: string, create: () => T): T {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError(mismatch('name', 'a string that is not empty', name));
  }
  checkFunction('create', create);
  const { objects, isRoot } = registry();
  const declared = objects.get(name)?.declaration ?? inherited(name);
  if (declared === undefined && !isRoot) throw notDeclared(name);

  const made = checkShared(create());
  const signature = signatureOf(made.handle);
  if (declared !== undefined && declared.signature !== signature) {
    throw new HandleError(
      `shared(${describe(name)}) is already ${declared.signature}, and cannot also be ` +
        `${signature}. Give each object a name of its own`,
    );
  }
  const known = objects.get(name);
  if (known !== undefined) return known.object as T;

  const object = declared === undefined ? made : attach(made, declared.handle);
  const declaration: Declaration = declared ?? { handle: made.handle, signature, threadId };
  if (declared === undefined) publish(name, declaration);
  objects.set(name, { object, declaration });
  arrangeRecovery(declaration.threadId);
  return object as T;
}

/**
 * Lets `shared` make new objects in this thread, as the main thread does. It is for a worker in
 * which a program starts, as under a test runner that uses threads: call it from a setup file. The
 * objects reach only this thread and those that it starts.
 */
export function markRootThread(): void {
  registry().isRoot = true;
}

function notDeclared(name: string): HandleError {
  return new HandleError(
    `shared(${describe(name)}) was not declared when this worker started. Import the module that ` +
      'declares it in the main thread, before starting workers. In a browser, start them with a ' +
      "ThreadGroup. If the program begins in this worker, as in a test runner's, call " +
      'markRootThread() first',
  );
}

function checkShared(made: unknown): Attachable {
  const { handle, constructor: type } = Object(made);
  if (isSharedBuffer(handle?.buffer) && typeof type.from === 'function') return made as Attachable;
  throw new TypeError(mismatch('the result of create', 'a Shared* object', made));
}

function attach(made: Attachable, handle: Handle): object {
  const type = made.constructor as unknown as { from(handle: Handle): object };
  const object = (made[ATTACH]?.(handle) as object | undefined) ?? type.from(handle);
  if (Object.getPrototypeOf(object) === Object.getPrototypeOf(made)) return object;
  throw new TypeError(
    mismatch('the result of create', `a ${handle.kind} itself, or have its own from`, made),
  );
}

/** What two declarations must agree on: the type, the codecs, the settings in the handle, the size. */
function signatureOf({ kind, version: _, buffer, ...rest }: Handle): string {
  const settings = Object.fromEntries(
    Object.entries(rest).map(([name, field]) => [name, toSetting(field)]),
  );
  const bytes = buffer.maxByteLength ?? buffer.byteLength;
  return `a ${kind} ${JSON.stringify({ ...settings, bytes })}`;
}

/** What counts of a handle's field. Of the view that a lock guards, the contents do not. */
function toSetting(field: unknown): unknown {
  if (typeof field !== 'object' || field === null)
    return typeof field === 'bigint' ? undefined : field;
  if (!ArrayBuffer.isView(field)) return isCodecForm(field) ? field : undefined;
  return `${Reflect.get(field, Symbol.toStringTag)} of ${field.byteLength} bytes`;
}

/** A codec is a name, or a record of codecs. Any other object in a handle is memory or holds some. */
function isCodecForm(field: unknown): boolean {
  if (typeof field !== 'object' || field === null) return typeof field === 'string';
  return !ArrayBuffer.isView(field) && Object.values(field).every(isCodecForm);
}
