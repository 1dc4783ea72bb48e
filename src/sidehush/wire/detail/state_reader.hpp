#pragma once

#include <sidehush/wire/detail/group_view.hpp>
#include <sidehush/wire/state_length.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// Reads a state group by group, in place. What it allocates depends on the schema alone.
/// Spec: STATE-READER
class StateReader {
 public:
  /// Throws std::invalid_argument unless `state` is exactly what the writer gives for some list
  /// of groups. Both arguments must outlive the reader.
  StateReader(const StateSchema& schema, std::string_view state);

  [[nodiscard]] std::uint64_t inputs() const { return sizes_.inputs; }

  /// Moves to the next group; false after the last.
  [[nodiscard]] bool next();
  /// The current group, valid until `next`.
  [[nodiscard]] GroupView group() const { return {{key_.data(), key_length_}, totals_, counter_}; }

 private:
  /// The unread part of a key column.
  struct KeyColumn {
    std::string_view lengths;
    std::string_view values;
  };

  void read_columns(std::string_view state);
  void read_key_column(std::string_view body);
  void read_sum_column(std::string_view body);
  void read_counters(std::string_view content);
  void require_groups(std::uint64_t groups);

  const StateSchema* schema_;
  StateSizes sizes_;
  std::vector<KeyColumn> keys_;
  std::vector<std::string_view> sums_;
  std::string_view counters_;
  std::uint64_t groups_read_ = 0;

  std::string key_;
  std::size_t key_length_ = 0;
  std::vector<std::uint64_t> totals_;
  std::uint64_t counter_ = 0;
};

}  // namespace sidehush::detail
