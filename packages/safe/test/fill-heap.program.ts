import { ClampedSlice } from '@syncraft/safe';

for (const options of [undefined, { maxCapacity: 2 ** 26 }]) {
  const slice = new ClampedSlice([], options);
  try {
    for (;;) slice.push(1);
  } catch (error) {
    console.log(error.name, slice.size === slice.maxCapacity);
  }
}
