// The native side of src/backend/backend.ts. It keeps no state but each thread's CPU flags, so any
// number of workers may load it, and no call waits without bound, so a worker can be terminated.
#include "arguments.h"
#include "transaction.h"

#define CELL_TYPES \
  (TYPE(int8) | TYPE(uint8) | TYPE(int32) | TYPE(uint32) | TYPE(bigint64) | TYPE(biguint64))
#define FUNCTION(name) static napi_value name(napi_env env, napi_callback_info info)

// The bounds of the `attempts` and `retries` options, plus one.
enum { ATTEMPTS_END = 1000001, RETRIES_END = 1001 };

static napi_value integer(napi_env env, int64_t value) {
  napi_value result = NULL;
  napi_create_int64(env, value, &result);
  return result;
}

FUNCTION(js_features) { return integer(env, features()); }

FUNCTION(js_pause) {
  _mm_pause();
  return NULL;
}

FUNCTION(js_mfence) {
  _mm_mfence();
  return NULL;
}

FUNCTION(js_exchange) {
  ARGUMENTS(3);
  View cell;
  int64_t bits;
  if (!read_cell(env, args, CELL_TYPES, &cell) || !read_bits(env, args[2], &cell, &bits)) return NULL;
#define EXCHANGE(type) __atomic_exchange_n((type *)cell.data, (type)bits, __ATOMIC_SEQ_CST)
  napi_value old = NULL;
  switch (cell.type) {
    case napi_int8_array: return integer(env, EXCHANGE(int8_t));
    case napi_uint8_array: return integer(env, EXCHANGE(uint8_t));
    case napi_int32_array: return integer(env, EXCHANGE(int32_t));
    case napi_uint32_array: return integer(env, EXCHANGE(uint32_t));
    case napi_bigint64_array: napi_create_bigint_int64(env, EXCHANGE(int64_t), &old); return old;
    default: napi_create_bigint_uint64(env, EXCHANGE(uint64_t), &old); return old;
  }
}

FUNCTION(js_store_fence) {
  ARGUMENTS(3);
  View cell;
  int64_t bits;
  if (!read_cell(env, args, CELL_TYPES, &cell) || !read_bits(env, args[2], &cell, &bits)) return NULL;
#define STORE(type) __atomic_store_n((type *)cell.data, (type)bits, __ATOMIC_RELEASE)
  if (cell.width == 1) STORE(uint8_t);
  else if (cell.width == 4) STORE(uint32_t);
  else STORE(uint64_t);
  _mm_mfence();
  return NULL;
}

FUNCTION(js_acquire) {
  ARGUMENTS(5);
  View word;
  size_t held, attempts;
  bool elide;
  if (!read_cell(env, args, TYPE(int32), &word) || !read_uint32(env, args[2], "held", &held) ||
      !read_flag(env, args[3], "elide", &elide) ||
      !read_below(env, args[4], "attempts", ATTEMPTS_END, &attempts)) {
    return NULL;
  }
  return integer(env, lock_acquire(word.data, held, attempts, elide));
}

FUNCTION(js_release) {
  ARGUMENTS(4);
  View word;
  size_t held;
  bool elide;
  if (!read_cell(env, args, TYPE(int32), &word) || !read_uint32(env, args[2], "held", &held) ||
      !read_flag(env, args[3], "elide", &elide)) {
    return NULL;
  }
  napi_value released = NULL;
  napi_get_boolean(env, lock_release(word.data, held, elide), &released);
  return released;
}

// Five arguments: data, operations, their count, results and progress.
static bool read_run(napi_env env, const napi_value *args, Run *run, View *progress) {
  View data, operations, results;
  size_t count;
  if (!read_view(env, args[0], "data", TYPE(int32) | TYPE(bigint64), 1, &data) ||
      !read_view(env, args[1], "operations", TYPE(int32), _Alignof(Operation), &operations) ||
      !read_below(env, args[2], "count", operations.length * 4 / sizeof(Operation) + 1, &count) ||
      !read_view(env, args[3], "results", TYPE(uint8), 1, &results) ||
      !read_view(env, args[4], "progress", TYPE(int32), 1, progress)) {
    return false;
  }
  if (progress->length * 4 != sizeof(Progress) || count > INT32_MAX) {
    return refuse(env, napi_throw_range_error, "progress or count", "has the wrong size");
  }
  *run = (Run){data.data, data.length, data.width == 8, operations.data, count, results.data,
               results.length, {0}};
  memcpy(&run->progress, progress->data, sizeof(Progress));
  return true;
}

static napi_value finish_run(napi_env env, const Run *run, const View *progress, RunStatus status) {
  memcpy(progress->data, &run->progress, sizeof(Progress));
  if (status != RUN_INVALID) return integer(env, status);
  refuse(env, napi_throw_range_error, "operations", "has a bad code, index or transaction length");
  return NULL;
}

FUNCTION(js_run_locked) {
  ARGUMENTS(6);
  Run run;
  View progress;
  size_t limit;
  if (!read_run(env, args, &run, &progress) || !read_uint32(env, args[5], "limit", &limit)) {
    return NULL;
  }
  return finish_run(env, &run, &progress, run_locked(&run, limit));
}

FUNCTION(js_run_elided) {
  ARGUMENTS(10);
  Run run;
  View progress, lock, undo_log;
  size_t retries;
  if (!read_run(env, args, &run, &progress) || !read_cell(env, args + 5, TYPE(int32), &lock) ||
      !read_cell(env, args + 7, TYPE(int32), &undo_log) ||
      !read_below(env, args[9], "retries", RETRIES_END, &retries)) {
    return NULL;
  }
  return finish_run(env, &run, &progress, run_elided(&run, lock.data, undo_log.data, retries));
}

NAPI_MODULE_INIT() {
#define EXPORT(name, function) {name, NULL, function, NULL, NULL, NULL, napi_enumerable, NULL}
  const napi_property_descriptor functions[] = {
      EXPORT("features", js_features),     EXPORT("pause", js_pause),
      EXPORT("mfence", js_mfence),         EXPORT("exchange", js_exchange),
      EXPORT("storeFence", js_store_fence), EXPORT("acquire", js_acquire),
      EXPORT("release", js_release),       EXPORT("runLocked", js_run_locked),
      EXPORT("runElided", js_run_elided),
#ifdef EXTRA_EXPORTS
      EXTRA_EXPORTS
#endif
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
