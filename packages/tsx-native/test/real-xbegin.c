// Runs one transaction through the real XBEGIN, whatever CPUID says. Only for Valgrind, which
// always aborts it. Prints the status, the capacity aborts, and the element before and after the
// fallback.
#include <stdio.h>

#include "../native/transaction.h"

int main(void) {
  int32_t element = 0;
  uint32_t lock = 0, undo_log = 0;
  uint8_t result;
  Operation add = {OP_ADD, 0, {.narrow = 5}};
  Run run = {&element, 1, false, &add, 1, &result, 1, {0}};
  known_features = FEATURE_KNOWN | FEATURE_RTM;
  RunStatus status = run_elided(&run, &lock, &undo_log, 3);
  printf("%s %u %d", status == RUN_PERSISTENT_ABORT ? "persistent" : "other", run.progress.capacity, element);
  run_locked(&run, 1);
  printf(" %d", element);
}
