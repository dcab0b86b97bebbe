// Runs the transactions that src/backend/program.ts lays out, under a lock or in hardware.
#pragma once

#include <stddef.h>
#include <string.h>

#include "lock.h"

enum { OP_ADD, OP_STORE, OP_COMPARE, OP_DEBIT, OP_CREDIT, OP_LAST = 8 };
enum { MAX_OPERATIONS = 256 };

// How far ahead a batch fetches. The last holder's core has the elements, and the misses then overlap.
enum { PREFETCH_OPERATIONS = 48 };

// Pauses to wait for the fallback lock before another try: a few microseconds.
enum { BUSY_PAUSES = 200 };

typedef struct {
  uint32_t code;
  uint32_t index;
  union {
    int32_t narrow;
    int64_t wide;
  } operand;
} Operation;

typedef struct {
  uint32_t operation, transaction, succeeded;
  uint32_t commits, conflict, capacity, explicit_, other;
} Progress;

typedef struct {
  void *data;
  size_t length;
  bool wide;
  const Operation *operations;
  size_t operation_count;
  uint8_t *results;
  size_t result_count;
  Progress progress;
} Run;

typedef enum { RUN_DONE, RUN_NEEDS_LOCK, RUN_PERSISTENT_ABORT, RUN_INVALID } RunStatus;
typedef enum { FAILED, SUCCEEDED, INVALID } Outcome;

static inline int64_t load(const Run *run, uint32_t index) {
  return run->wide ? ((int64_t *)run->data)[index] : ((int32_t *)run->data)[index];
}

static inline void store(const Run *run, uint32_t index, uint64_t value) {
  if (run->wide) ((uint64_t *)run->data)[index] = value;
  else ((uint32_t *)run->data)[index] = (uint32_t)value;
}

// Runs the transaction at *position and moves past it. Unless it succeeds, its writes are undone.
// Each operation is checked from a private copy, as the caller's arrays may overlap or be shared.
static inline Outcome execute(const Run *run, uint32_t *position) {
  uint32_t indices[MAX_OPERATIONS];
  int64_t previous[MAX_OPERATIONS];
  int written = 0;
  Outcome outcome = SUCCEEDED;
  for (int count = 0;; count++) {
    Operation op = *(const volatile Operation *)&run->operations[(*position)++];
    uint32_t code = op.code & ~OP_LAST;
    if (count == MAX_OPERATIONS || code > OP_CREDIT || op.index >= run->length) {
      outcome = INVALID;
      break;
    }
    if (outcome == SUCCEEDED) {
      int64_t operand = run->wide ? op.operand.wide : op.operand.narrow;
      int64_t before = load(run, op.index);
      if (code == OP_COMPARE ? before != operand : code == OP_DEBIT && before < operand) {
        outcome = FAILED;
      } else if (code != OP_COMPARE) {
        indices[written] = op.index;
        previous[written++] = before;
        uint64_t base = code == OP_STORE ? 0 : (uint64_t)before;
        store(run, op.index, code == OP_DEBIT ? base - operand : base + operand);
        if (code == OP_CREDIT && load(run, op.index) < before) outcome = FAILED;
      }
    }
    if (op.code & OP_LAST || *position == run->operation_count) break;
  }
  while (outcome != SUCCEEDED && written-- > 0) store(run, indices[written], previous[written]);
  return outcome;
}

static inline bool has_next(const Run *run) {
  return run->progress.operation < run->operation_count &&
         run->progress.transaction < run->result_count;
}

static inline void record(Run *run, Outcome outcome, uint32_t position) {
  run->progress.operation = position;
  run->results[run->progress.transaction++] = outcome == SUCCEEDED;
  run->progress.succeeded += outcome == SUCCEEDED;
}

// Asks for the elements of the operations from `from` up to `to`, and returns where it stopped.
static inline size_t prefetch(const Run *run, size_t from, size_t to) {
  for (; from < to && from < run->operation_count; from++) {
    size_t index = run->operations[from].index;
    if (index >= run->length) continue;
    __asm__("prefetchw %0" : : "m"(((char *)run->data)[index * (run->wide ? 8 : 4)]));
  }
  return from;
}

// Runs up to `limit` transactions. The caller holds the lock.
static inline RunStatus run_locked(Run *run, uint32_t limit) {
  for (size_t fetched = run->progress.operation; limit > 0 && has_next(run); limit--) {
    uint32_t position = run->progress.operation;
    fetched = prefetch(run, fetched, (size_t)position + PREFETCH_OPERATIONS);
    Outcome outcome = execute(run, &position);
    if (outcome == INVALID) return RUN_INVALID;
    record(run, outcome, position);
  }
  return RUN_DONE;
}

static inline void count_abort(Progress *progress, uint32_t status) {
  if (status & TX_EXPLICIT) progress->explicit_++;
  else if (status & TX_CAPACITY) progress->capacity++;
  else if (status & TX_CONFLICT) progress->conflict++;
  else progress->other++;
}

// Runs transactions in hardware until one has to take the lock. `undo_log` is not zero while a dead
// thread's transaction awaits its rollback.
static inline RunStatus run_elided(Run *run, const volatile uint32_t *lock,
                                   const volatile uint32_t *undo_log, uint32_t retries) {
  if (!(features() & FEATURE_RTM)) return RUN_PERSISTENT_ABORT;
  for (uint32_t aborts = 0; has_next(run);) {
    uint32_t status = tx_begin();
    if (status == TX_STARTED) {
      // Reading the lock puts it in the read set: whoever takes it from now on aborts this try.
      if (*lock == 0 && *undo_log == 0) {
        uint32_t position = run->progress.operation;
        Outcome outcome = execute(run, &position);
        tx_end();
        if (outcome == INVALID) return RUN_INVALID;
        record(run, outcome, position);
        run->progress.commits++;
        aborts = 0;
        continue;
      }
      status = tx_abort_busy();
    }
    count_abort(&run->progress, status);
    bool busy = status & TX_EXPLICIT && status >> TX_CODE_SHIFT == ABORT_BUSY;
    if (!busy && !(status & TX_RETRY)) return RUN_PERSISTENT_ABORT;
    if (aborts++ == retries) return RUN_NEEDS_LOCK;
    // A retry while the lock is held would abort again, and all threads would queue for the lock.
    for (int i = 0; i < BUSY_PAUSES && lock_is_held(*lock); i++) _mm_pause();
  }
  return RUN_DONE;
}
