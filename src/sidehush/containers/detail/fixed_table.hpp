#pragma once

// An Abseil table grows by itself when 7/8 of its slots are taken or marked as erased. The maps
// never erase, and replace the table before it is that full, so it never does.

#include <algorithm>
#include <bit>
#include <cstddef>

namespace sidehush::detail {

/// The slots of the smallest Abseil table that holds `capacity` keys without growing.
constexpr std::size_t table_slots(std::size_t capacity) {
  const std::size_t keys = std::max<std::size_t>(capacity, 14);  // Tiny tables have other rules.
  return std::bit_ceil(keys + (keys - 1) / 7 + 1) - 1;
}

/// An empty table for `capacity` keys. Its size depends on nothing else.
/// Spec: MAP-MEMORY
template <class Table>
[[nodiscard]] Table fixed_table(std::size_t capacity, const typename Table::hasher& hash) {
  Table table(table_slots(capacity), hash);
  table.reserve(capacity);  // Does nothing, unless Abseil has changed its load factor.
  return table;
}

/// Moves the contents to a table for `capacity` keys, or throws and changes nothing. Abseil's own
/// `reserve` leaves the table corrupt if its allocation fails.
/// Spec: MAP-FAILURE
template <class Table>
void regrow(Table& table, std::size_t capacity) {
  auto larger = fixed_table<Table>(capacity, table.hash_function());
  for (const auto& element : table) larger.insert(element);
  table.swap(larger);
}

}  // namespace sidehush::detail
