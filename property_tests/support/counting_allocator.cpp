#include "support/counting_allocator.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <optional>
#include <stdexcept>
#include <utility>

namespace sidehush::test {
namespace {

constexpr std::size_t kMostLoggedEvents = std::size_t{1} << 16;

thread_local AllocationLog* active_log = nullptr;
thread_local std::optional<std::size_t> allocations_left;

void* allocate_or_null(std::size_t bytes, std::align_val_t alignment) noexcept {
  if (allocations_left) {
    if (*allocations_left == 0) return nullptr;
    --*allocations_left;
  }
  if (active_log) active_log->record_allocation(bytes);
  void* block = nullptr;
  const std::size_t boundary = std::max(static_cast<std::size_t>(alignment), sizeof block);
  return posix_memalign(&block, boundary, std::max<std::size_t>(bytes, 1)) == 0 ? block : nullptr;
}

void* allocate(std::size_t bytes, std::align_val_t alignment) {
  void* const block = allocate_or_null(bytes, alignment);
  if (!block) throw std::bad_alloc();
  return block;
}

void release(void* block, std::size_t bytes = 0) noexcept {
  if (block && active_log) active_log->record_free(bytes);
  std::free(block);
}

constexpr std::align_val_t kUsual{__STDCPP_DEFAULT_NEW_ALIGNMENT__};

}  // namespace

// The entries are written here, so that recording them touches no new page.
AllocationLog::AllocationLog() : sizes_(kMostLoggedEvents, -1) {
  if (active_log) throw std::logic_error("another AllocationLog is recording");
  active_log = this;
}

AllocationLog::~AllocationLog() { active_log = nullptr; }

std::vector<std::int64_t> AllocationLog::sizes() const {
  if (events() > sizes_.size()) throw std::length_error("the AllocationLog is full");
  AllocationLog* const paused = std::exchange(active_log, nullptr);
  std::vector<std::int64_t> copy(sizes_.data(), sizes_.data() + events());
  active_log = paused;
  return copy;
}

void AllocationLog::record_allocation(std::size_t bytes) noexcept {
  record(static_cast<std::int64_t>(bytes));
  ++allocations_;
}

void AllocationLog::record_free(std::size_t bytes) noexcept {
  record(-static_cast<std::int64_t>(bytes));
  ++frees_;
}

void AllocationLog::record(std::int64_t size) noexcept {
  if (events() < sizes_.size()) sizes_[events()] = size;
}

FailAllocations::FailAllocations(std::size_t allowed) { allocations_left = allowed; }
FailAllocations::~FailAllocations() { allocations_left.reset(); }

std::int64_t page_faults() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

}  // namespace sidehush::test

// Every form is replaced, since AddressSanitizer would pair its own with one of these and object.
// NOLINTBEGIN(readability-named-parameter, readability-inconsistent-declaration-parameter-name)
using sidehush::test::allocate;
using sidehush::test::allocate_or_null;
using sidehush::test::kUsual;
using sidehush::test::release;
using std::align_val_t;
using std::nothrow_t;
using std::size_t;

void* operator new(size_t n) { return allocate(n, kUsual); }
void* operator new[](size_t n) { return allocate(n, kUsual); }
void* operator new(size_t n, align_val_t a) { return allocate(n, a); }
void* operator new[](size_t n, align_val_t a) { return allocate(n, a); }
void* operator new(size_t n, const nothrow_t&) noexcept { return allocate_or_null(n, kUsual); }
void* operator new[](size_t n, const nothrow_t&) noexcept { return allocate_or_null(n, kUsual); }
void* operator new(size_t n, align_val_t a, const nothrow_t&) noexcept {
  return allocate_or_null(n, a);
}
void* operator new[](size_t n, align_val_t a, const nothrow_t&) noexcept {
  return allocate_or_null(n, a);
}
void operator delete(void* p) noexcept { release(p); }
void operator delete[](void* p) noexcept { release(p); }
void operator delete(void* p, size_t n) noexcept { release(p, n); }
void operator delete[](void* p, size_t n) noexcept { release(p, n); }
void operator delete(void* p, align_val_t) noexcept { release(p); }
void operator delete[](void* p, align_val_t) noexcept { release(p); }
void operator delete(void* p, size_t n, align_val_t) noexcept { release(p, n); }
void operator delete[](void* p, size_t n, align_val_t) noexcept { release(p, n); }
void operator delete(void* p, const nothrow_t&) noexcept { release(p); }
void operator delete[](void* p, const nothrow_t&) noexcept { release(p); }
void operator delete(void* p, align_val_t, const nothrow_t&) noexcept { release(p); }
void operator delete[](void* p, align_val_t, const nothrow_t&) noexcept { release(p); }
// NOLINTEND(readability-named-parameter, readability-inconsistent-declaration-parameter-name)
