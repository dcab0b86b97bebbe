// What the CPU may be asked to do. Every TSX instruction and prefix is guarded by these flags.
#pragma once

#include <emmintrin.h>
#include <stdbool.h>

// What XBEGIN gives. <immintrin.h> has these too, but takes longer to compile than all the addon.
#define TX_STARTED 0xffffffffu
enum { TX_EXPLICIT = 1, TX_RETRY = 2, TX_CONFLICT = 4, TX_CAPACITY = 8, TX_CODE_SHIFT = 24 };

// The abort code of a transaction that found the fallback lock taken.
#define ABORT_BUSY 0xff

#ifndef CPU_HEADER
#define CPU_HEADER "cpu.h"
#endif
#include CPU_HEADER

enum {
  FEATURE_HLE = 1,
  FEATURE_RTM = 2,
  FEATURE_ALWAYS_ABORTS = 4,
  FEATURE_KNOWN = 8,
};

// Kept for each thread, because CPUID takes microseconds under a hypervisor.
static _Thread_local int known_features;

static inline int features(void) {
  if (!known_features) {
    uint32_t ebx, edx;
    cpu_leaf7(&ebx, &edx);
    bool always_aborts = edx >> 11 & 1;
    known_features = FEATURE_KNOWN | (ebx >> 4 & 1 ? FEATURE_HLE : 0) |
                     (ebx >> 11 & 1 && !always_aborts ? FEATURE_RTM : 0) |
                     (always_aborts ? FEATURE_ALWAYS_ABORTS : 0);
  }
  return known_features;
}
