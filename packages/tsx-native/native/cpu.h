// The instructions that differ between CPUs. The tests swap this file for test/scripted-cpu.h.
#pragma once

#include <cpuid.h>
#include <stdint.h>

// CPUID leaf 7, subleaf 0. Zeros where the CPU has no such leaf.
static inline void cpu_leaf7(uint32_t *ebx, uint32_t *edx) {
  uint32_t eax, ecx;
  if (!__get_cpuid_count(7, 0, &eax, ebx, &ecx, edx)) *ebx = *edx = 0;
}

static inline uint32_t tx_begin(void) { return __builtin_ia32_xbegin(); }

static inline void tx_end(void) { __builtin_ia32_xend(); }

// Does not return: the CPU resumes at tx_begin, which then gives the abort status.
static inline uint32_t tx_abort_busy(void) {
  __builtin_ia32_xabort(ABORT_BUSY);
  return 0;
}
