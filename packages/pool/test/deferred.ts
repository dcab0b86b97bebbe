/** A promise with its `resolve` and `reject` on it. */
export function deferred() {
  let settlers: object;
  const promise = new Promise((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return Object.assign(promise, settlers);
}
