#pragma once

#include <sidehush/containers/detail/fixed_table.hpp>
#include <sidehush/containers/detail/resident_allocator.hpp>
#include <sidehush/containers/detail/seeded_hash.hpp>

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace sidehush::detail {

/// Storage for keys of a fixed size, which sit in the table beside their values.
template <class Key, class Value>
class InlineStore {
  static_assert(std::has_unique_object_representations_v<Key> && !std::is_pointer_v<Key> &&
                    !std::is_same_v<Key, std::string_view>,
                "a key is std::string, or plain bytes without padding such as an integer");
  static_assert(std::is_trivially_copyable_v<Value> && !std::is_array_v<Value>,
                "a value must own no memory, and rows need std::string keys");

  static std::string_view bytes_of(const Key& key) {
    return {reinterpret_cast<const char*>(&key), sizeof key};
  }
  struct Hash {
    SeededHash hash;
    std::size_t operator()(const Key& key) const noexcept {
      return sizeof key <= 8 ? hash.word(bytes_of(key)) : hash(bytes_of(key));
    }
  };
  struct Equal {
    bool operator()(const Key& a, const Key& b) const { return bytes_of(a) == bytes_of(b); }
  };
  using Table =
      absl::flat_hash_map<Key, Value, Hash, Equal, ResidentAllocator<std::pair<const Key, Value>>>;

 public:
  using KeyView = Key;
  using Reference = Value&;
  using ConstReference = const Value&;
  using Iterator = typename Table::iterator;
  using ConstIterator = typename Table::const_iterator;
  static constexpr bool kHasArena = false;
  static constexpr std::size_t kSlotBytes = sizeof(typename Table::value_type) + 1;

  InlineStore(std::size_t capacity, std::size_t /*row_width*/, RandomSource& source)
      : table_(fixed_table<Table>(capacity, Hash{SeededHash(source)})) {}

  /// The key's value, which is zero if the key is new. The caller sees to it that there is room.
  Reference emplace(const Key& key) { return table_.try_emplace(key).first->second; }

  void grow_table(std::size_t capacity) { regrow(table_, capacity); }

  [[nodiscard]] std::size_t size() const { return table_.size(); }
  [[nodiscard]] Iterator begin() { return table_.begin(); }
  [[nodiscard]] Iterator end() { return table_.end(); }
  [[nodiscard]] Iterator find(const Key& key) { return table_.find(key); }
  [[nodiscard]] ConstIterator begin() const { return table_.begin(); }
  [[nodiscard]] ConstIterator end() const { return table_.end(); }
  [[nodiscard]] ConstIterator find(const Key& key) const { return table_.find(key); }

 private:
  Table table_;
};

}  // namespace sidehush::detail
