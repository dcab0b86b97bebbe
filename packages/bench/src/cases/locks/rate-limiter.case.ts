import { RateLimiter, SharedRateLimiter } from '@syncraft/locks';
import { defineCase, grid, type Subject } from '../../index.js';

/** More permits in a second than any implementation can hand out. */
const AMPLE = 2 ** 30;
const DAY_MS = 86_400_000;

/** A rate at which every try succeeds, or one at which none does after the first. */
function rateFor(bucket: string): { rate: number; per: number } {
  return bucket === 'full' ? { rate: AMPLE, per: 1000 } : { rate: 1, per: DAY_MS };
}

function counting(tryOne: () => boolean): Subject {
  tryOne();
  return {
    run(n) {
      let granted = 0;
      for (let i = 0; i < n; i++) if (tryOne()) granted++;
      return granted;
    },
  };
}

export default defineCase({
  title: 'Try to take one permit from a rate limiter',
  unit: 'try',
  variants: grid({ bucket: ['full', 'empty'] }),
  extra: ({ bucket }) => bucket === 'empty',
  expected: (n, { bucket }) => (bucket === 'full' ? n : 0),
  implementations: {
    RateLimiter: {
      setup({ params }) {
        const limiter = new RateLimiter(rateFor(params.bucket));
        return counting(() => limiter.tryAcquire());
      },
    },
    SharedRateLimiter: {
      setup({ params }) {
        const limiter = new SharedRateLimiter(rateFor(params.bucket));
        return counting(() => limiter.tryAcquire());
      },
    },
    // The faster of the package's two classes. Its `RateLimiter` wraps this one.
    'limiter TokenBucket': {
      package: 'limiter',
      async setup({ params }) {
        const { TokenBucket } = await import('limiter');
        const { rate, per } = rateFor(params.bucket);
        const bucket = new TokenBucket({
          bucketSize: rate,
          tokensPerInterval: rate,
          interval: per,
        });
        bucket.content = rate;
        return counting(() => bucket.tryRemoveTokens(1));
      },
    },
  },
  targets: [{ of: 'RateLimiter', vs: 'limiter TokenBucket', speedup: 1 }],
});
