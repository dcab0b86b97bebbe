import { Memory } from '@syncraft/codec/internal';
import { afterDelay, builtinModule, type Futex, LINE_WORDS } from '@syncraft/core/internal';
import { Payload } from './payload.js';

/*
 * Messages in one direction between a group and one thread: a ring of bytes with one writer and
 * one reader, and beside it a MessagePort for the values that the ring cannot carry.
 *
 *   READ, WRITTEN   counts of bytes. Storing WRITTEN publishes a message, so a death tears none.
 *   a message       kind and format, slot, ticket, length, and then the payload
 *
 * Every message is in the ring, which alone gives the order. One whose format is ON_PORT has the
 * port's next value. So even a value that cannot be read is known to belong to a certain job.
 */
const READ = 0;
const WRITTEN = LINE_WORDS;
const DATA_BYTE = 8 * LINE_WORDS;

const HEADER_BYTES = 16;
const KIND_SHIFT = 8;
/** Formats beside those of a `Payload`. */
const NO_VALUE = 0xfd;
const ON_PORT = 0xfe;
/** The rest of the ring is unused, and the next message is at its start. */
const WRAP = 0xff;

/** Payloads leave this share of the ring to headers, so that a slow reader seldom holds one up. */
const RESERVED_SHARE = 8;
/** Milliseconds between tries to write headers for which even that had no room. */
const RETRY_MS = 1;

/** What Node's ports and a browser's have in common. */
export interface Port {
  postMessage(value: unknown, transfer: readonly object[]): void;
  addEventListener(type: string, listener: (event: { data?: unknown }) => void): void;
  start(): void;
  close(): void;
  unref?(): void;
}

/** `capacity` is a power of two. Pages that no message has reached take no memory. */
export function createRing(capacity: number): SharedArrayBuffer {
  return new SharedArrayBuffer(DATA_BYTE + capacity);
}

const spaceFor = (length: number): number => (2 * HEADER_BYTES - 1 + length) & -HEADER_BYTES;

/** The writing end. It never waits for the reader. */
export class Outbox {
  readonly #memory: Memory;
  readonly #capacity: number;
  readonly #port: Port;
  readonly #reader: Futex;
  #written = 0;
  /** A value that READ has reached. */
  #knownRead = 0;
  /** Headers that found the ring full, three numbers each. */
  readonly #backlog: number[] = [];
  #isRetrying = false;
  #isClosed = false;

  constructor(ring: SharedArrayBuffer, port: Port, reader: Futex) {
    this.#memory = new Memory(ring);
    this.#capacity = ring.byteLength - DATA_BYTE;
    this.#port = port;
    this.#reader = reader;
  }

  get unreadBytes(): number {
    this.#knownRead = Atomics.load(this.#memory.words, READ);
    return (this.#written - this.#knownRead) | 0;
  }

  /** Whether every message is where the reader would find it after this thread's end. */
  get isFlushed(): boolean {
    return this.#backlog.length === 0;
  }

  /** Throws, and sends nothing, if the value cannot be cloned. */
  send(kind: number, slot: number, ticket: number, value?: unknown): void {
    if (value === undefined) {
      this.#sendHeader((kind << KIND_SHIFT) | NO_VALUE, slot, ticket);
      return;
    }
    const payload = Payload.of(value);
    const reserved = this.#capacity / RESERVED_SHARE;
    if (payload !== undefined && this.#flush() && this.#makeRoom(payload.length, reserved)) {
      payload.writeTo(this.#memory, this.#offset() + HEADER_BYTES);
      this.#publish((kind << KIND_SHIFT) | payload.format, slot, ticket, payload.length);
    } else {
      this.post(kind, slot, ticket, value, []);
    }
  }

  /** `send` by the port, which can also move buffers. */
  post(kind: number, slot: number, ticket: number, value: unknown, moved: readonly object[]): void {
    this.#port.postMessage(value, moved);
    this.#sendHeader((kind << KIND_SHIFT) | ON_PORT, slot, ticket);
  }

  /** Call once the reader is gone. */
  close(): void {
    this.#isClosed = true;
  }

  #offset(): number {
    return DATA_BYTE + (this.#written & (this.#capacity - 1));
  }

  #sendHeader(tag: number, slot: number, ticket: number): void {
    if (this.#flush() && this.#makeRoom(0, 0)) {
      this.#publish(tag, slot, ticket, 0);
    } else {
      this.#backlog.push(tag, slot, ticket);
      this.#retryLater();
    }
  }

  /** Says whether the backlog is gone. Each send tries, as a task that never awaits lets no timer run. */
  #flush(): boolean {
    if (this.isFlushed) return true;
    const backlog = this.#backlog;
    let sent = 0;
    for (; sent < backlog.length && this.#makeRoom(0, 0); sent += 3) {
      this.#publish(backlog[sent], backlog[sent + 1], backlog[sent + 2], 0);
    }
    if (sent > 0) backlog.splice(0, sent);
    return this.isFlushed;
  }

  #retryLater(): void {
    if (this.#isRetrying) return;
    this.#isRetrying = true;
    afterDelay(RETRY_MS, () => {
      this.#isRetrying = false;
      if (!this.#flush() && !this.#isClosed) this.#retryLater();
    });
  }

  /** Finds contiguous room for a message, beside `reserved` bytes that must stay free. */
  #makeRoom(length: number, reserved: number): boolean {
    const toEnd = DATA_BYTE + this.#capacity - this.#offset();
    const skipped = toEnd < spaceFor(length) ? toEnd : 0;
    const mostUnread = this.#capacity - reserved - skipped - spaceFor(length);
    const fits = ((this.#written - this.#knownRead) | 0) <= mostUnread;
    if (!fits && this.unreadBytes > mostUnread) return false;
    if (skipped > 0) this.#memory.words[this.#offset() >> 2] = WRAP;
    this.#written = (this.#written + skipped) | 0;
    return true;
  }

  #publish(tag: number, slot: number, ticket: number, length: number): void {
    const { words } = this.#memory;
    const at = this.#offset() >> 2;
    words[at] = tag;
    words[at + 1] = slot;
    words[at + 2] = ticket;
    words[at + 3] = length;
    this.#written = (this.#written + spaceFor(length)) | 0;
    Atomics.store(words, WRITTEN, this.#written);
    this.#reader.wake();
  }
}

/** If `isReadable` is false, `value` is the error that reading it gave. */
export type Receiver = (
  kind: number,
  slot: number,
  ticket: number,
  value: unknown,
  isReadable: boolean,
) => void;

interface PortValue {
  message: unknown;
  isUnreadable?: boolean;
}

/** The reading end. */
export class Inbox {
  readonly #memory: Memory;
  readonly #capacity: number;
  readonly #port: Port;
  readonly #receiver: Receiver;
  readonly #onUnstalled: () => void;
  #read = 0;
  #knownWritten = 0;
  /** The values that the port's listener has been given. Unset until there is a listener. */
  #delivered: PortValue[] | undefined;
  /** Whether the next message waits for the port to deliver its value, as it must in a browser. */
  #isStalled = false;

  constructor(ring: SharedArrayBuffer, port: Port, receiver: Receiver, onUnstalled: () => void) {
    this.#memory = new Memory(ring);
    this.#capacity = ring.byteLength - DATA_BYTE;
    this.#port = port;
    this.#receiver = receiver;
    this.#onUnstalled = onUnstalled;
  }

  get isEmpty(): boolean {
    return this.#read === Atomics.load(this.#memory.words, WRITTEN);
  }

  get isStalled(): boolean {
    return this.#isStalled;
  }

  /** Whether `receive` would get further. */
  get hasMessage(): boolean {
    return !this.#isStalled && !this.isEmpty;
  }

  /** Hands the messages that have come to the receiver, which may call back in. False if none. */
  receive(): boolean {
    const { words } = this.#memory;
    const start = this.#read;
    this.#knownWritten = Atomics.load(words, WRITTEN);
    while (this.#read !== this.#knownWritten && !this.#isStalled) this.#receiveOne();
    if (this.#read === start) return false;
    Atomics.store(words, READ, this.#read);
    return true;
  }

  #receiveOne(): void {
    const { words } = this.#memory;
    const position = this.#read & (this.#capacity - 1);
    const at = (DATA_BYTE + position) >> 2;
    const format = words[at] & 0xff;
    if (format === WRAP) {
      this.#read = (this.#read + this.#capacity - position) | 0;
      return;
    }
    let value: unknown;
    let isReadable = true;
    try {
      if (format === ON_PORT) {
        const received = this.#takeFromPort();
        this.#isStalled = received === undefined;
        if (received === undefined) return;
        value = received.message;
        isReadable = !received.isUnreadable;
      } else if (format !== NO_VALUE) {
        value = Payload.read(format, this.#memory, 4 * at + HEADER_BYTES, words[at + 3]);
      }
    } catch (error) {
      value = error;
      isReadable = false;
    }
    this.#read = (this.#read + spaceFor(words[at + 3])) | 0;
    this.#receiver(words[at] >> KIND_SHIFT, words[at + 1], words[at + 2], value, isReadable);
  }

  #takeFromPort(): PortValue | undefined {
    if (this.#delivered !== undefined) return this.#delivered.shift();
    const threads = builtinModule('node:worker_threads');
    const received = threads?.receiveMessageOnPort(this.#port as never);
    if (received === undefined) this.#listen();
    return received;
  }

  #listen(): void {
    const delivered: PortValue[] = [];
    const deliver = (value: PortValue): void => {
      delivered.push(value);
      this.#isStalled = false;
      this.#onUnstalled();
    };
    this.#delivered = delivered;
    this.#port.addEventListener('message', ({ data }) => deliver({ message: data }));
    this.#port.addEventListener('messageerror', ({ data }) => {
      const message = data ?? new DOMException('The value could not be read', 'DataCloneError');
      deliver({ message, isUnreadable: true });
    });
    this.#port.start();
    this.#port.unref?.();
  }
}
