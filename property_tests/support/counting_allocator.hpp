#pragma once

// Including this header links in replacements for operator new and delete. They pass on to malloc
// and free, so AddressSanitizer still guards every block. Direct calls of malloc, such as GMP's,
// are not seen.

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sidehush::test {

/// Records this thread's operator new and delete while it lives, without allocating. One at a time.
class AllocationLog {
 public:
  AllocationLog();
  AllocationLog(const AllocationLog&) = delete;
  AllocationLog& operator=(const AllocationLog&) = delete;
  ~AllocationLog();

  [[nodiscard]] std::size_t allocations() const { return allocations_; }
  [[nodiscard]] std::size_t frees() const { return frees_; }
  [[nodiscard]] std::size_t events() const { return allocations_ + frees_; }

  /// In order: the bytes of each allocation, and minus the bytes of each free, or 0 where the
  /// caller of delete gave no size. Throws std::length_error after more than 65536 events.
  [[nodiscard]] std::vector<std::int64_t> sizes() const;

  void record_allocation(std::size_t bytes) noexcept;
  void record_free(std::size_t bytes) noexcept;

 private:
  void record(std::int64_t size) noexcept;

  std::vector<std::int64_t> sizes_;
  std::size_t allocations_ = 0;
  std::size_t frees_ = 0;
};

/// While it lives, this thread's operator new succeeds `allowed` more times and then throws.
class FailAllocations {
 public:
  explicit FailAllocations(std::size_t allowed = 0);
  FailAllocations(const FailAllocations&) = delete;
  FailAllocations& operator=(const FailAllocations&) = delete;
  ~FailAllocations();
};

/// This thread's page faults so far, from getrusage.
[[nodiscard]] std::int64_t page_faults();

/// Under AddressSanitizer, shadow memory and the fake stack fault on their own account.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kPageFaultsAreExact = false;
#else
inline constexpr bool kPageFaultsAreExact = true;
#endif

}  // namespace sidehush::test
