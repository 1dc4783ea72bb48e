#include <sidehush/mechanisms/detail/queries.hpp>

#include <algorithm>
#include <numeric>
#include <set>

namespace sidehush::detail {

std::vector<std::int64_t> rank_queries(std::span<const std::int64_t> values, std::int64_t low,
                                       std::int64_t high) {
  std::vector<std::int64_t> ranks(static_cast<std::size_t>(high - low));
  for (const std::int64_t value : values) {
    const std::int64_t first_counted = std::max(value, low);
    if (first_counted < high) ++ranks[static_cast<std::size_t>(first_counted - low)];
  }
  std::partial_sum(ranks.begin(), ranks.end(), ranks.begin());
  return ranks;
}

std::int64_t quantile_rank(const mpq_class& q, std::size_t size) {
  const mpz_class ceiling = (q.get_num() * size + q.get_den() - 1) / q.get_den();
  return std::max<std::int64_t>(1, ceiling.get_si());
}

std::vector<std::int64_t> load_queries(std::span<const std::uint64_t> keys) {
  std::set<std::uint64_t> seen;
  std::vector<std::int64_t> loads;
  loads.reserve(keys.size());
  for (const std::uint64_t key : keys) {
    seen.insert(key);
    loads.push_back(std::ssize(seen));
  }
  return loads;
}

}  // namespace sidehush::detail
