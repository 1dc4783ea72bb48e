#include <sidehush/aggregation/detail/domain.hpp>
#include <sidehush/wire/detail/group_view.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace sidehush::detail {

Domain::Domain(const std::vector<std::vector<std::string>>& groups, const StateSchema& schema) {
  if (groups.empty()) throw std::invalid_argument("the domain lists no group");
  for (const std::vector<std::string>& keys : groups) {
    if (keys.size() != schema.keys.size()) {
      throw std::invalid_argument(fmt::format("a group of the domain has {} keys, and the query {}",
                                              keys.size(), schema.keys.size()));
    }
    const std::size_t longest = std::ranges::max_element(keys, {}, &std::string::size)->size();
    if (longest > schema.max_string_length) {
      throw std::invalid_argument(
          fmt::format("a key of the domain has {} bytes, and the limit is {}", longest,
                      schema.max_string_length));
    }
    packed_.insert(pack_keys(schema.keys, keys));
  }
  in_order_.reserve(packed_.size());
  for (const std::string& key : packed_) in_order_.emplace_back(key);
  std::sort(in_order_.begin(), in_order_.end());
}

bool Domain::contains(std::string_view packed_key) const {
  return packed_.contains(absl::string_view(packed_key.data(), packed_key.size()));
}

}  // namespace sidehush::detail
