#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/aggregation/query_plan.hpp>

#include <algorithm>

namespace sidehush {

QueryPlan::QueryPlan(Query query, const Budget& budget)
    : calibration_(std::make_shared<detail::Calibration>(std::move(query), budget)) {}

const Query& QueryPlan::query() const { return calibration_->query; }

const Ledger& QueryPlan::ledger() const { return calibration_->ledger; }

std::vector<std::string> QueryPlan::columns() const {
  std::vector<std::string> names;
  const auto add = [&](std::string name) {
    while (std::ranges::find(names, name) != names.end()) name += '_';
    names.push_back(std::move(name));
  };
  for (const std::string& key : query().keys) add(key);
  for (const SumColumn& sum : query().sums) add(sum.name);
  if (query().count) add("count");
  return names;
}

std::uint32_t QueryPlan::leaf_of(std::string_view client) const {
  return detail::range_of(detail::public_hash(client), query().leaves);
}

}  // namespace sidehush
