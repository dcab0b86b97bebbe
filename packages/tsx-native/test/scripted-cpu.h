// Stands in for native/cpu.h: CPUID and the status of each XBEGIN come from the test.
// A "transaction" here is not isolated, so only one thread may use it.
#pragma once

#include "../native/arguments.h"

static _Thread_local int known_features;
// EBX, EDX, XBEGINs so far, XENDs so far, then the statuses. Once they run out, XBEGIN starts.
static _Thread_local View script;

static inline uint32_t *script_word(size_t index) { return (uint32_t *)script.data + index; }

static inline void cpu_leaf7(uint32_t *ebx, uint32_t *edx) {
  *ebx = *script_word(0);
  *edx = *script_word(1);
}

static inline uint32_t tx_begin(void) {
  size_t next = 4 + (*script_word(2))++;
  return next < script.length ? *script_word(next) : TX_STARTED;
}

static inline void tx_end(void) { (*script_word(3))++; }

static inline uint32_t tx_abort_busy(void) {
  return (uint32_t)ABORT_BUSY << TX_CODE_SHIFT | TX_EXPLICIT;
}

// The test keeps the array alive.
static napi_value js_script(napi_env env, napi_callback_info info) {
  ARGUMENTS(1);
  read_view(env, args[0], "script", TYPE(uint32), 1, &script);
  known_features = 0;
  return NULL;
}

#define EXTRA_EXPORTS EXPORT("script", js_script),
