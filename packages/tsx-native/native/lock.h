// The lock word of src/locks/spinning-mutex.ts, which describes it.
#pragma once

#include "cpu-features.h"

enum { LOCK_DIED = 1, LOCK_BUSY = -1 };

static inline bool lock_is_held(uint32_t state) { return state > LOCK_DIED; }

// Returns the state that was replaced, or LOCK_BUSY.
static inline int lock_acquire(uint32_t *word, uint32_t held, uint32_t attempts, bool elide) {
  for (uint32_t attempt = 0; attempt < attempts; attempt++) {
    if (attempt > 0) _mm_pause();
    uint32_t state = __atomic_load_n(word, __ATOMIC_RELAXED);
    if (lock_is_held(state)) continue;
    bool taken;
    // An elided release must restore the old value, so LOCK_DIED is cleared without elision.
    if (elide && state == 0 && features() & FEATURE_HLE) {
      __asm__ volatile("xacquire lock cmpxchgl %3, %1"
                       : "=@ccz"(taken), "+m"(*word), "+a"(state)
                       : "r"(held)
                       : "memory");
    } else {
      taken = __atomic_compare_exchange_n(word, &state, held, false, __ATOMIC_SEQ_CST,
                                          __ATOMIC_RELAXED);
    }
    if (taken) return (int)state;
  }
  return LOCK_BUSY;
}

// False if the word does not name this holder.
static inline bool lock_release(uint32_t *word, uint32_t held, bool elide) {
  if (__atomic_load_n(word, __ATOMIC_RELAXED) != held) return false;
  if (elide && features() & FEATURE_HLE) {
    __asm__ volatile("xrelease movl $0, %0" : "=m"(*word) : : "memory");
  } else {
    __atomic_store_n(word, 0, __ATOMIC_RELEASE);
  }
  return true;
}
