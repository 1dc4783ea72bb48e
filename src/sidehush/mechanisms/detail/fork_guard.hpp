#pragma once

#include <cstdint>

namespace sidehush::detail {

/// A member of whatever keeps noise between calls. A fork copies that noise, and two processes that
/// both used it would each give away the other's.
/// Spec: RUN-STAYS-IN-PROCESS
class ForkGuard {
 public:
  ForkGuard();

  /// Throws std::logic_error in a child that was forked after the guard was made.
  void require_same_process() const;

 private:
  std::uint64_t generation_;
};

}  // namespace sidehush::detail
