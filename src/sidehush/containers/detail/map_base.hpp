#pragma once

#include <sidehush/containers/detail/inline_store.hpp>
#include <sidehush/containers/detail/record_store.hpp>

#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace sidehush::detail {

/// What `PrivateMap` and `PlainMap` share: everything but adding keys. Only a failed `at`
/// allocates.
/// Spec: MAP-INTERFACE
template <class Key, class Value>
class MapBase {
 protected:
  using Store = std::conditional_t<std::is_same_v<Key, std::string>, RecordStore<Value>,
                                   InlineStore<Key, Value>>;

 public:
  using key_type = Key;
  using mapped_type = Value;
  using size_type = std::size_t;
  using key_view = typename Store::KeyView;  ///< std::string_view for std::string, else the key.
  using iterator = typename Store::Iterator;
  using const_iterator = typename Store::ConstIterator;
  using value_type = typename iterator::value_type;

  MapBase(const MapBase&) = delete;
  MapBase& operator=(const MapBase&) = delete;

  /// The paper's GetLoad.
  [[nodiscard]] size_type size() const { return store_.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }

  /// The paper's GetCapacity: the keys that the reserved memory holds.
  [[nodiscard]] size_type capacity() const { return capacity_; }

  /// The paper's Present.
  [[nodiscard]] bool contains(const key_view& key) const { return find(key) != end(); }
  [[nodiscard]] size_type count(const key_view& key) const { return contains(key) ? 1 : 0; }
  [[nodiscard]] iterator find(const key_view& key) { return store_.find(key); }
  [[nodiscard]] const_iterator find(const key_view& key) const { return store_.find(key); }

  /// The paper's Read. Throws std::out_of_range if the key is absent.
  [[nodiscard]] typename Store::Reference at(const key_view& key) { return value_at(*this, key); }
  [[nodiscard]] typename Store::ConstReference at(const key_view& key) const {
    return value_at(*this, key);
  }

  /// The paper's Dump, in no stated order. A resize invalidates iterators.
  [[nodiscard]] iterator begin() { return store_.begin(); }
  [[nodiscard]] iterator end() { return store_.end(); }
  [[nodiscard]] const_iterator begin() const { return store_.begin(); }
  [[nodiscard]] const_iterator end() const { return store_.end(); }
  [[nodiscard]] const_iterator cbegin() const { return begin(); }
  [[nodiscard]] const_iterator cend() const { return end(); }

 protected:
  MapBase(std::size_t capacity, std::size_t row_width, RandomSource& source)
      : store_(capacity, row_width, source), capacity_(capacity) {}
  MapBase(MapBase&&) noexcept = default;
  MapBase& operator=(MapBase&&) noexcept = default;
  ~MapBase() = default;

  void grow_table(std::size_t capacity) {
    store_.grow_table(capacity);
    capacity_ = capacity;
  }

  Store store_;

 private:
  template <class Self>
  static auto value_at(Self& self, const key_view& key)
      -> std::conditional_t<std::is_const_v<Self>, typename Store::ConstReference,
                            typename Store::Reference> {
    const auto found = self.find(key);
    if (found == self.end()) throw std::out_of_range("the key is not in the map");
    return found->second;
  }

  std::size_t capacity_;
};

}  // namespace sidehush::detail
