// Dijkstra's shortest paths. When a shorter way to a place turns up, its handle moves the place's
// one entry in the heap, so the heap never holds a stale duplicate.
import { IndexedHeap, type IndexedHeapHandle } from '@syncraft/heap';

/** Minutes on foot along each path, in both directions. */
const PATHS: [string, string, number][] = [
  ['harbour', 'market', 4],
  ['harbour', 'mill', 15],
  ['harbour', 'school', 11],
  ['market', 'school', 5],
  ['market', 'tower', 21],
  ['school', 'mill', 3],
  ['mill', 'tower', 6],
  ['tower', 'orchard', 8],
];

interface Route {
  place: string;
  minutes: number;
  previous?: Route;
}

const neighbours = new Map<string, [place: string, minutes: number][]>();
for (const [a, b, minutes] of PATHS) {
  neighbours.set(a, [...(neighbours.get(a) ?? []), [b, minutes]]);
  neighbours.set(b, [...(neighbours.get(b) ?? []), [a, minutes]]);
}

/** The best route to each place that can be reached, nearest first. */
function* shortestRoutes(start: string): Generator<Route> {
  const frontier = new IndexedHeap<Route>((a, b) => a.minutes - b.minutes);
  const handles = new Map<string, IndexedHeapHandle<Route>>();
  handles.set(start, frontier.push({ place: start, minutes: 0 }));

  for (let best = frontier.pop(); best; best = frontier.pop()) {
    yield best;
    for (const [place, minutes] of neighbours.get(best.place) ?? []) {
      const route = { place, minutes: best.minutes + minutes, previous: best };
      const known = handles.get(place);
      if (!known) handles.set(place, frontier.push(route));
      else if (route.minutes < known.item.minutes) frontier.update(known, route);
    }
  }
}

function describe({ place, previous }: Route): string {
  return previous ? `${describe(previous)} > ${place}` : place;
}

for (const route of shortestRoutes('harbour')) {
  console.log(`${String(route.minutes).padStart(2)} min  ${describe(route)}`);
}
