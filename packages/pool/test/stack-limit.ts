/** Calls `step` at each depth on the way back from a stack overflow, until it has often succeeded. */
export function nearStackLimit(step) {
  let successes = 0;
  const dive = () => {
    try {
      dive();
    } catch {}
    if (successes < 700) successes += step() ? 1 : 0;
  };
  dive();
}
