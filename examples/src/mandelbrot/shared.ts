import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';

export const WIDTH = 960;
export const HEIGHT = 576;
export const TILE = 48;
export const TILES = (WIDTH / TILE) * (HEIGHT / TILE);

export function createShared() {
  return {
    /** What to paint: a tile's corner in pixels, and the view's centre and scale. */
    tiles: new SharedChannel({
      capacity: 8,
      value: { left: 'int32', top: 'int32', re: 'float64', im: 'float64', step: 'float64' },
    }),
    painted: new SharedChannel({
      capacity: TILES,
      value: { left: 'int32', top: 'int32', painter: 'int32' },
    }),
    /** The iterations that each painter has computed. */
    effort: new SharedMap({ key: 'int32', value: 'float64' }),
  };
}

type Shared = ReturnType<typeof createShared>;

/** The one message that a painter gets. */
export type Start = { [Name in keyof Shared]: Shared[Name]['handle'] } & {
  pixels: Uint8ClampedArray;
  painter: number;
};
