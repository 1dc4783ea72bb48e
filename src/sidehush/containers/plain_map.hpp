#pragma once

#include <sidehush/containers/detail/map_base.hpp>
#include <sidehush/containers/write_result.hpp>

#include <cstddef>
#include <limits>
#include <stdexcept>
#include <type_traits>

namespace sidehush {

/// The undefended baseline: it doubles exactly when its load reaches its capacity, so its memory
/// use gives the load away. It takes the keys and reads of `PrivateMap`. After std::bad_alloc its
/// contents are whole, and may include the write that threw.
/// Spec: MAP-INTERFACE, MAP-PLAIN
template <class Key, class Value>
class PlainMap : public detail::MapBase<Key, Value> {
  static_assert(!std::is_array_v<Value>, "only PrivateMap has rows");
  using Base = detail::MapBase<Key, Value>;
  using Store = typename Base::Store;
  using Base::store_;

 public:
  using typename Base::key_view;

  /// `source` only seeds the hash. Throws std::invalid_argument unless 1 ≤ capacity ≤ 2^40.
  PlainMap(std::size_t capacity, RandomSource& source) : Base(checked(capacity), 1, source) {}

  /// Calls `change(value)`, with a value of zero for a new key.
  template <class Change>
  WriteResult update(const key_view& key, Change&& change) {
    WriteResult result;
    if (this->size() >= this->capacity()) resize();  // The last write threw before it could.
    if constexpr (Store::kHasArena) {
      if (key.size() > std::numeric_limits<detail::Record::Length>::max()) {
        return {.refusal = Refusal::kKeyTooLong};
      }
      result.arena_resized = make_room(key);
    }
    change(store_.emplace(key));
    result.resized = this->size() >= this->capacity();
    if (result.resized) resize();
    return result;
  }

  /// The paper's Write.
  WriteResult insert_or_assign(const key_view& key, Value value) {
    return update(key, [&](Value& stored) { stored = value; });
  }

  /// The paper's Resize.
  void resize() { this->grow_table(2 * this->capacity()); }

 private:
  static std::size_t checked(std::size_t capacity) {
    if (capacity >= 1 && capacity <= std::size_t{1} << 40) return capacity;
    throw std::invalid_argument("the initial capacity must be from 1 to 2^40");
  }

  bool make_room(const key_view& key) {
    detail::Arena& arena = store_.arena();
    const std::size_t bytes = Store::record_bytes(key.size(), 1);
    if (bytes <= arena.left() || this->contains(key)) return false;
    arena.grow(2 * arena.capacity() + bytes);
    return true;
  }
};

}  // namespace sidehush
