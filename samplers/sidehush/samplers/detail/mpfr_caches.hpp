#pragma once

#include <mpfr.h>

namespace sidehush::detail {

/// Call it before using MPFR, which keeps caches for each thread and would leak them at its end.
inline void free_mpfr_caches_at_thread_exit() {
  struct Caches {
    ~Caches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  static thread_local const Caches kCaches;
}

}  // namespace sidehush::detail
