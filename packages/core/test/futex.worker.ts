import { Futex, PENDING } from '@syncraft/core/internal';

/** Waits until word 1 is `turn` modulo `players`, then advances it. */
export async function play(words, turn, players, rounds, blocking) {
  const futex = new Futex(words, 0);
  const myTurn = () => Atomics.load(words, 1) % players === turn || PENDING;
  for (let i = 0; i < rounds; i++) {
    if (blocking) futex.waitSync(myTurn);
    else await futex.wait(myTurn);
    Atomics.add(words, 1, 1);
    futex.wake();
  }
}
