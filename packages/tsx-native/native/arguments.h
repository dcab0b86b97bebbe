// Reads JavaScript arguments. Each reader either succeeds or throws and returns false. None runs
// JavaScript, so an array cannot be detached or shrunk between its check and its use.
#pragma once

#include <node_api.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
  void *data;
  size_t length;
  napi_typedarray_type type;
  size_t width;
} View;

#define TYPE(name) (1u << napi_##name##_array)

// Missing arguments read as undefined.
#define ARGUMENTS(count)     \
  napi_value args[count];    \
  size_t given = count;      \
  if (napi_get_cb_info(env, info, &given, args, NULL, NULL) != napi_ok) return NULL

typedef napi_status (*Thrower)(napi_env, const char *, const char *);

static bool refuse(napi_env env, Thrower thrower, const char *name, const char *problem) {
  char message[128];
  snprintf(message, sizeof message, "%s %s", name, problem);
  thrower(env, NULL, message);
  return false;
}

// `types` holds only 8-, 32- and 64-bit integer types. `alignment` is a least value, in bytes.
static bool read_view(napi_env env, napi_value value, const char *name, unsigned types,
                      size_t alignment, View *view) {
  bool is_view = false;
  if (napi_is_typedarray(env, value, &is_view) != napi_ok || !is_view) {
    return refuse(env, napi_throw_type_error, name, "must be a typed array");
  }
  // Node leaves the type unset for an array kind that it does not know.
  view->type = napi_float64_array;
  if (napi_get_typedarray_info(env, value, &view->type, &view->length, &view->data, NULL, NULL) !=
          napi_ok ||
      !(types >> view->type & 1)) {
    return refuse(env, napi_throw_type_error, name, "has the wrong element type");
  }
  view->width = view->type >= napi_bigint64_array ? 8 : view->type >= napi_int32_array ? 4 : 1;
  if (view->data == NULL) view->length = 0;
  if ((uintptr_t)view->data % view->width != 0 || (uintptr_t)view->data % alignment != 0) {
    return refuse(env, napi_throw_range_error, name, "is not aligned");
  }
  return true;
}

// An integer from 0 up to, and not including, `end`.
static bool read_below(napi_env env, napi_value value, const char *name, double end, size_t *out) {
  double number;
  if (napi_get_value_double(env, value, &number) != napi_ok) {
    return refuse(env, napi_throw_type_error, name, "must be a number");
  }
  if (!(number >= 0 && number < end) || (double)(*out = (size_t)number) != number) {
    return refuse(env, napi_throw_range_error, name, "is out of range");
  }
  return true;
}

static bool read_uint32(napi_env env, napi_value value, const char *name, size_t *out) {
  return read_below(env, value, name, UINT32_MAX + 1.0, out);
}

// An array and an index, from two arguments. `cell->data` then points at that element.
static bool read_cell(napi_env env, const napi_value *args, unsigned types, View *cell) {
  size_t index;
  if (!read_view(env, args[0], "array", types, 1, cell) ||
      !read_below(env, args[1], "index", (double)cell->length, &index)) {
    return false;
  }
  cell->data = (char *)cell->data + index * cell->width;
  return true;
}

static bool read_flag(napi_env env, napi_value value, const char *name, bool *out) {
  return napi_get_value_bool(env, value, out) == napi_ok ||
         refuse(env, napi_throw_type_error, name, "must be a boolean");
}

// The bits of a number or, for a 64-bit cell, of a BigInt.
static bool read_bits(napi_env env, napi_value value, const View *cell, int64_t *out) {
  bool lossless;
  napi_status status = cell->width == 8 ? napi_get_value_bigint_int64(env, value, out, &lossless)
                                        : napi_get_value_int64(env, value, out);
  return status == napi_ok || refuse(env, napi_throw_type_error, "value", "has the wrong type");
}
