import { SharedChannel, SharedPriorityChannel } from '@syncraft/queues';
import { expect, test, vi } from 'vitest';

// A file of its own, because whether a thread can block is found out only once.
vi.spyOn(Atomics, 'wait').mockImplementation(() => {
  throw new TypeError('Atomics.wait cannot be called in this context');
});

test.each([SharedChannel, SharedPriorityChannel])(
  'where a thread cannot block, Sync calls are refused and the rest work: %#',
  async (Type) => {
    const channel = new Type({ capacity: 2 });
    channel.trySend(1);
    expect(() => channel.sendSync(2)).toThrow(/cannot block/);
    expect(() => channel.sendManySync([2])).toThrow(/cannot block/);
    for (const method of ['receiveSync', 'receiveManySync', 'peekSync']) {
      expect(() => channel[method]()).toThrow(/cannot block/);
    }
    expect([await channel.receive(), channel.size]).toEqual([1, 0]);
    const receiving = channel.receive();
    await Type.from(channel.handle).send(3);
    expect(await receiving).toBe(3);
  },
);
