import assert from 'node:assert/strict';
import { SharedRateLimiter } from '@syncraft/locks';
import { attempt, explore } from '@syncraft/testkit/schedules';
import { quick } from '../fixtures.js';

export function exploreRates() {
  const tryTwo = ({ limiter }, t) => t.note(limiter.tryAcquire({ permits: 2 }));

  explore('two_tries_race_for_the_last_tokens', {
    setup: () => ({ limiter: new SharedRateLimiter({ rate: 1, per: 1e9, burst: 3 }) }),
    threads: [tryTwo, tryTwo],
    check({ limiter }, t) {
      const granted = t.notes.flat().filter(Boolean).length;
      assert.ok(t.dead === undefined ? granted === 1 : granted <= 1);
      assert.ok(limiter.available === 1 || (granted === 0 && limiter.available === 3));
    },
  });

  /** An empty bucket that makes a permit every 10 ms. */
  function setup() {
    const limiter = new SharedRateLimiter({ rate: 100, burst: 2 });
    limiter.tryAcquire({ permits: 2 });
    return { limiter };
  }

  explore('blocking_and_async_waiters_both_get_tokens', {
    quick,
    tick: 1,
    setup,
    threads: [
      ({ limiter }) => limiter.acquireSync({ permits: 2 }),
      ({ limiter }) => limiter.acquire(),
    ],
    check: ({ limiter }) => limiter.acquireSync({ permits: 2 }),
  });

  explore('large_token_request_gives_up_before_a_small_one', {
    quick,
    tick: 1,
    setup,
    threads: [
      ({ limiter }) => attempt(() => limiter.acquire({ permits: 2, timeout: 8 })),
      ({ limiter }) => limiter.acquireSync(),
    ],
  });
}
