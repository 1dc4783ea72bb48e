#include "aggregation/queries.hpp"

#include <sidehush/testing/privacy.hpp>

#include <catch2/catch.hpp>

#include <tuple>

namespace sidehush {

// Each audit flags a private mechanism once in 10^6 seeds.
TEST_CASE("an audit of a whole query finds its budget used, and not exceeded",
          "[QUERY-DP][statistical]") {
  // One share at a time has nearly all of the budget, so that a fault in it cannot hide.
  const Query query{.keys = {"key"},
                    .count = true,
                    .max_key_bytes = 8,
                    .domain = {{{"a"}, {"12345678"}}},
                    .split = GENERATE(BudgetSplit{18, 1, 1}, BudgetSplit{1, 18, 1})};
  const mpq_class delta(1, 1000);
  const QueryPlan plan(query, Budget(2, delta));
  const auto observe = [&](const std::string& target, RandomSource& source) {
    Leaf leaf(plan, 0, source);
    leaf.add(std::array{std::string_view("a")}, {});
    leaf.add(std::array{std::string_view(target)}, {});
    const std::string message = leaf.finish()[0];
    Root root(plan);
    root.add(message);
    const std::vector<ReleasedGroup> groups = root.release(source);
    return std::tuple{message.size(), groups[0].values[0], groups[1].values[0]};
  };
  const auto targets = rc::gen::just(std::pair<std::string, std::string>("a", "12345678"));
  const testing::PrivacyOptions options{.pairs = 1, .samples = 6000};
  CHECK_THAT(observe, testing::is_private(Budget(2, delta), targets, options));
  CHECK_THAT(observe, !testing::is_private(Budget(mpq_class(1, 2), delta), targets, options));
}

}  // namespace sidehush
