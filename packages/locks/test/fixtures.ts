export const sharedInts = (length) => new Int32Array(new SharedArrayBuffer(4 * length));

/** What a promise rejects with, caught at once so that it can be looked at later. */
export const failureOf = (promise) =>
  promise.then(
    () => 'no failure',
    (reason) => reason,
  );

/** This package has many scenarios, so most get a small share of the quick run. */
export const quick = { schedules: 80, samples: 10, deaths: 60 };

/** Rows for `describe.each`: each class after its name. */
export const named = (...types) => types.map((Type) => [Type.name, Type]);
