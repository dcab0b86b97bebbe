// Compiled, never run, against the installed packages: what a user's editor infers.
import { SharedAtomicValue, SharedOnce } from '@syncraft/atomic';
import { SharedHeap } from '@syncraft/heap';
import { type Locker, Mutex, SharedMutex } from '@syncraft/locks';
import { SharedMap } from '@syncraft/maps';
import { Channel, SharedChannel, SharedQueue, select, trySelect } from '@syncraft/queues';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? [] : [never];
declare function typeOf<A>(value: A): { is<B>(...same: Same<A, B>): void };

const jobs = new SharedChannel({ capacity: 1, value: { id: 'int32', name: 'string' } });
typeOf(await SharedChannel.from(jobs.handle).receive()).is<{ id: number; name: string }>();
typeOf(jobs.tryReceive(null)).is<{ id: number; name: string } | null>();
typeOf(await new SharedChannel({ capacity: 1 }).receive()).is<unknown>();
typeOf(await new SharedChannel<Date>({ capacity: 1 }).receive()).is<Date>();
// @ts-expect-error: a field is missing
jobs.trySend({ id: 1 });
// @ts-expect-error: the codec does not suit the type
new SharedChannel<string>({ capacity: 1, value: 'int32' });

const counts = new SharedMap({ key: 'string', value: 'bigint64' });
typeOf(SharedMap.from(counts.handle).get('a')).is<bigint | undefined>();
// @ts-expect-error: another type's handle
SharedMap.from(jobs.handle);

const url = { encode: (_: URL) => new Uint8Array(), decode: (_: Uint8Array) => new URL('data:,') };
typeOf(new SharedHeap({ value: url }).pop()).is<URL | undefined>();
typeOf(new SharedQueue({ capacity: 1, value: 'boolean' }).shift()).is<boolean | undefined>();
typeOf(new SharedAtomicValue({ value: 'string' }).load()).is<string | undefined>();
typeOf(await new SharedOnce({ value: 'uint32' }).run(() => 1)).is<number>();

const words = new Channel<string>({ capacity: 1 });
typeOf(
  await select([words.onReceive((word) => word.length), words.onSend('a', () => new Date())]),
).is<number | Date>();
typeOf(trySelect([words.onReceive()], null)).is<string | null>();

typeOf((await new Mutex([1]).lock()).value).is<number[]>();
export const lockers: Locker[] = [new Mutex(), new SharedMutex()];

class Inbox extends SharedChannel {}
class Tally extends SharedMap {}
typeOf(new Inbox({ capacity: 1 }).size).is<number>();
typeOf(new Tally().get('a')).is<unknown>();
