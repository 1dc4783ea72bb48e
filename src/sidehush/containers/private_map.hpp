#pragma once

#include <sidehush/containers/detail/map_base.hpp>
#include <sidehush/containers/map_plan.hpp>
#include <sidehush/containers/write_result.hpp>
#include <sidehush/mechanisms/resize.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <optional>
#include <ranges>
#include <type_traits>
#include <utility>

namespace sidehush {

/// A hash map whose memory use is (ε, δ)-differentially private, where neighbouring inputs replace
/// one contribution. It allocates, frees and touches new pages only when a noisy check says so.
///
/// `Key` is std::string, or plain bytes such as an integer. `Value` is trivially copyable; with
/// string keys it may be `Cell[]`, a row whose width is set at run time and which is seen as a
/// span. String keys and their values never move. Keys cannot be erased.
///
/// Every write is one contribution. One that throws std::bad_alloc, or an error of the random
/// source, has stored nothing and may be repeated. The read interface is in detail/map_base.hpp.
/// Spec: MAP-INTERFACE, MAP-MEMORY, MAP-FAILURE, RESIZE-DP
template <class Key, class Value>
class PrivateMap : public detail::MapBase<Key, Value> {
  using Base = detail::MapBase<Key, Value>;
  using Store = typename Base::Store;
  using Base::store_;

 public:
  using typename Base::key_view;

  class Plan : public MapPlan {
   public:
    /// Throws std::invalid_argument for bad options, δ = 0, or a map that memory cannot hold.
    explicit Plan(const Budget& budget, const MapOptions& options = {})
        : MapPlan(budget, options, layout()) {}

   private:
    static Layout layout() {
      Layout result{Store::kSlotBytes, std::is_array_v<Value>, nullptr};
      if constexpr (Store::kHasArena) result.record_bytes = &Store::record_bytes;
      return result;
    }
  };

  /// `source` gives the noise and the hash's seed, and must outlive the map.
  PrivateMap(const Plan& plan, RandomSource& source)
      : Base(plan.initial_capacity(), plan.options().row_width, source),
        max_keys_(plan.options().max_keys),
        max_key_bytes_(plan.options().max_key_bytes),
        table_schedule_(plan.table(), plan.initial_capacity(), source) {
    if constexpr (Store::kHasArena) {
      arena_schedule_.emplace(*plan.arena(), plan.initial_arena_capacity(), source);
      store_.arena().grow(plan.initial_arena_capacity());
    }
  }

  PrivateMap(const Budget& budget, RandomSource& source, const MapOptions& options = {})
      : PrivateMap(Plan(budget, options), source) {}

  /// One person's whole contribution: calls `change(i, value)` for the i-th key, in order, with a
  /// value of zero for a new key. With too many keys or too long a key, nothing is stored. Either
  /// way there is one resize check, also if `change` throws. `change` must not write to the map.
  /// Spec: MAP-REFUSAL
  template <std::ranges::forward_range Keys, class Change>
    requires std::ranges::sized_range<const Keys>
  WriteResult contribute(const Keys& keys, Change&& change) {
    const Refusal refusal = refusal_of(keys);
    const auto store = [&] {
      if (refusal != Refusal::kNone) return;
      std::size_t position = 0;
      for (const auto& key : keys) change(position++, store_.emplace(key));
    };
    return store_and_check(store, refusal);
  }

  /// A contribution of one key: calls `change(value)`.
  template <class Change>
  WriteResult update(const key_view& key, Change&& change) {
    return contribute(std::array<key_view, 1>{key},
                      [&](std::size_t, auto&& value) { change(value); });
  }

  /// The paper's PrivateWrite.
  WriteResult insert_or_assign(const key_view& key, std::remove_extent_t<Value> value)
    requires(!std::is_array_v<Value>)
  {
    return update(key, [&](Value& stored) { stored = value; });
  }

  /// A contribution with no keys. Call it for everyone who was filtered out: a missing check shows.
  WriteResult skip() {
    return store_and_check([] {}, Refusal::kNone);
  }

  /// The paper's Resize: doubles the table now. The moment must not depend on the data.
  /// Spec: RESIZE-BY-HAND
  void resize() {
    prepare();
    this->grow_table(2 * this->capacity());
    table_schedule_.resize();
  }

  /// The arena's bytes, or 0 without one. Like `capacity`, a function of the resize bits alone.
  [[nodiscard]] std::size_t arena_capacity() const {
    if constexpr (Store::kHasArena) return store_.arena().capacity();
    return 0;
  }

  /// What the table and the arena reserve. A function of the resize bits alone.
  [[nodiscard]] std::size_t reserved_bytes() const {
    return detail::table_slots(this->capacity()) * Store::kSlotBytes + arena_capacity();
  }

 private:
  struct Usage {
    std::size_t keys = 0;
    std::size_t bytes = 0;
  };

  [[nodiscard]] Usage usage() const {
    if constexpr (Store::kHasArena) return {this->size(), store_.arena().taken()};
    return {this->size(), 0};
  }

  template <class Keys>
  [[nodiscard]] Refusal refusal_of(const Keys& keys) const {
    // One key is always allowed. Saying so removes the test from single writes.
    if (std::ranges::size(keys) > 1 && std::ranges::size(keys) > max_keys_) {
      return Refusal::kTooManyKeys;
    }
    if constexpr (Store::kHasArena) {
      for (const auto& key : keys) {
        if (key_view(key).size() > max_key_bytes_) return Refusal::kKeyTooLong;
      }
    }
    return Refusal::kNone;
  }

  /// Most checks are known in advance to say no, and cost a decrement. A write waits on a cache
  /// miss, and the fewer instructions it has, the more such misses the processor overlaps.
  /// Spec: MAP-QUIET-CHECKS
  template <class StoreKeys>
  WriteResult store_and_check(const StoreKeys& store, Refusal refusal) {
    if (quiet_left_ == 0) [[unlikely]] {
      prepare();
      try {
        store();
      } catch (...) {
        check(refusal);
        throw;
      }
      return check(refusal);
    }
    --quiet_left_;
    store();
    return {.refusal = refusal};
  }

  /// What has been stored since the schedules were last told.
  Usage take_uncounted() {
    const Usage before = std::exchange(counted_, usage());
    return {counted_.keys - before.keys, counted_.bytes - before.bytes};
  }

  /// Settles the quiet checks, and does all that can fail before anything more is stored.
  [[gnu::noinline]] void prepare() {
    const std::size_t passed = std::exchange(quiet_granted_, 0) - std::exchange(quiet_left_, 0);
    const Usage fresh = take_uncounted();
    table_schedule_.pass(passed, fresh.keys);
    if (arena_schedule_) arena_schedule_->pass(passed, fresh.bytes);
    reserve();
    table_schedule_.prepare();
    if (arena_schedule_) arena_schedule_->prepare();
  }

  [[gnu::noinline]] WriteResult check(Refusal refusal) {
    const Usage fresh = take_uncounted();
    const WriteResult result{
        .resized = table_schedule_.check(fresh.keys),
        .arena_resized = arena_schedule_ && arena_schedule_->check(fresh.bytes),
        .refusal = refusal};
    try {
      reserve();
    } catch (const std::bad_alloc&) {
      return result;  // This contribution is stored and checked. The next one meets the failure.
    }
    quiet_left_ = table_schedule_.quiet_checks();
    if (arena_schedule_) quiet_left_ = std::min(quiet_left_, arena_schedule_->quiet_checks());
    quiet_granted_ = quiet_left_;
    return result;
  }

  /// Brings the memory up to the capacities that the schedules have chosen.
  void reserve() {
    if (this->capacity() < table_schedule_.capacity()) this->grow_table(table_schedule_.capacity());
    if constexpr (Store::kHasArena) {
      if (arena_capacity() < arena_schedule_->capacity()) {
        store_.arena().grow(arena_schedule_->capacity());
      }
    }
  }

  std::size_t max_keys_;
  std::size_t max_key_bytes_;
  std::size_t quiet_left_ = 0;
  std::size_t quiet_granted_ = 0;
  Usage counted_;
  ResizeSchedule table_schedule_;
  std::optional<ResizeSchedule> arena_schedule_;
};

}  // namespace sidehush
