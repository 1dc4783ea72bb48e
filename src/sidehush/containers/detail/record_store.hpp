#pragma once

#include <sidehush/containers/detail/arena.hpp>
#include <sidehush/containers/detail/fixed_table.hpp>
#include <sidehush/containers/detail/resident_allocator.hpp>
#include <sidehush/containers/detail/seeded_hash.hpp>

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace sidehush::detail {

/// In the arena, a record is a row of cells, the key's length and the key's bytes, side by side so
/// that one cache miss fetches them all. The table holds the address of the length.
struct Record {
  using Length = std::uint32_t;

  std::byte* length;

  [[nodiscard]] std::string_view key() const {
    Length size = 0;
    std::memcpy(&size, length, sizeof size);
    return {reinterpret_cast<const char*>(length + sizeof size), size};
  }

  /// As `Value&`, or as a span of `width` cells if `Value` is an array.
  template <class Value>
  [[nodiscard]] decltype(auto) value(std::size_t width) const {
    auto* const row = reinterpret_cast<std::remove_extent_t<Value>*>(length) - width;
    if constexpr (std::is_array_v<Value>) {
      return std::span(row, width);
    } else {
      return *row;
    }
  }
};

struct RecordHash {
  using is_transparent = void;
  SeededHash hash;
  std::size_t operator()(std::string_view key) const noexcept { return hash(key); }
  std::size_t operator()(Record record) const noexcept { return hash(record.key()); }
};

struct RecordEqual {
  using is_transparent = void;
  bool operator()(Record a, std::string_view b) const { return a.key() == b; }
  bool operator()(Record a, Record b) const { return a.key() == b.key(); }
};

using RecordTable = absl::flat_hash_set<Record, RecordHash, RecordEqual, ResidentAllocator<Record>>;

/// Yields pairs of a key and a reference to its value, as the iterators of std::flat_map do.
template <class Value>
class RecordIterator {
 public:
  using value_type = std::pair<std::string_view, decltype(Record().value<Value>(0))>;
  using reference = value_type;
  using difference_type = std::ptrdiff_t;
  using iterator_category = std::input_iterator_tag;
  using iterator_concept = std::forward_iterator_tag;
  struct pointer {
    value_type pair;
    const value_type* operator->() const { return &pair; }
  };

  RecordIterator() = default;
  RecordIterator(RecordTable::const_iterator at, std::size_t width) : at_(at), width_(width) {}
  // NOLINTNEXTLINE(misc-explicit-constructor): as a standard iterator converts
  operator RecordIterator<const Value>() const
    requires(!std::is_const_v<Value>)
  {
    return {at_, width_};
  }

  reference operator*() const { return {at_->key(), at_->template value<Value>(width_)}; }
  pointer operator->() const { return {**this}; }
  RecordIterator& operator++() {
    ++at_;
    return *this;
  }
  RecordIterator operator++(int) { return {at_++, width_}; }
  friend bool operator==(const RecordIterator& a, const RecordIterator& b) {
    return a.at_ == b.at_;
  }

 private:
  RecordTable::const_iterator at_;
  std::size_t width_ = 0;
};

/// Storage for byte-string keys, with one value each or, if `Value` is `Cell[]`, a row of cells.
/// Spec: MAP-ARENA
template <class Value>
class RecordStore {
  using Cell = std::remove_extent_t<Value>;
  static_assert(std::is_trivially_copyable_v<Cell> && !std::is_bounded_array_v<Value>,
                "a value must own no memory; for a row of a fixed width, use std::array");
  static_assert(alignof(Cell) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__);

 public:
  using KeyView = std::string_view;
  using Iterator = RecordIterator<Value>;
  using ConstIterator = RecordIterator<const Value>;
  using Reference = typename Iterator::value_type::second_type;
  using ConstReference = typename ConstIterator::value_type::second_type;
  static constexpr bool kHasArena = true;
  static constexpr std::size_t kSlotBytes = sizeof(Record) + 1;

  /// A key's weight in the arena.
  static constexpr std::size_t record_bytes(std::size_t key_bytes, std::size_t row_width) {
    const std::size_t bytes = row_width * sizeof(Cell) + sizeof(Record::Length) + key_bytes;
    return (bytes + alignof(Cell) - 1) / alignof(Cell) * alignof(Cell);
  }

  RecordStore(std::size_t capacity, std::size_t row_width, RandomSource& source)
      : table_(fixed_table<RecordTable>(capacity, RecordHash{SeededHash(source)})),
        width_(row_width) {}

  /// The key's value, which is zero if the key is new. The caller sees to it that there is room.
  Reference emplace(std::string_view key) {
    return table_.lazy_emplace(key, [&](const auto& construct) { construct(new_record(key)); })
        ->template value<Value>(width_);
  }

  void grow_table(std::size_t capacity) { regrow(table_, capacity); }
  [[nodiscard]] Arena& arena() { return arena_; }
  [[nodiscard]] const Arena& arena() const { return arena_; }

  [[nodiscard]] std::size_t size() const { return table_.size(); }
  [[nodiscard]] Iterator begin() { return {table_.begin(), width_}; }
  [[nodiscard]] Iterator end() { return {table_.end(), width_}; }
  [[nodiscard]] Iterator find(std::string_view key) { return {table_.find(key), width_}; }
  [[nodiscard]] ConstIterator begin() const { return {table_.begin(), width_}; }
  [[nodiscard]] ConstIterator end() const { return {table_.end(), width_}; }
  [[nodiscard]] ConstIterator find(std::string_view key) const {
    return {table_.find(key), width_};
  }

 private:
  Record new_record(std::string_view key) {
    std::byte* const row = arena_.take(record_bytes(key.size(), width_));
    std::uninitialized_value_construct_n(reinterpret_cast<Cell*>(row), width_);
    const Record record{row + width_ * sizeof(Cell)};
    const auto size = static_cast<Record::Length>(key.size());
    std::memcpy(record.length, &size, sizeof size);
    std::ranges::copy(key, reinterpret_cast<char*>(record.length + sizeof size));
    return record;
  }

  RecordTable table_;
  Arena arena_;
  std::size_t width_;
};

}  // namespace sidehush::detail
