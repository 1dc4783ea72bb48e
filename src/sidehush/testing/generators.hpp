#pragma once

// RapidCheck generators of neighbouring inputs and of budgets. What they shrink to is still a pair
// of neighbours.

#include <rapidcheck.h>

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/rational.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace sidehush {

/// Lets RapidCheck print a budget.
inline void showValue(const Budget& budget, std::ostream& out) {
  out << "epsilon = " << format_rational(budget.epsilon())
      << ", delta = " << format_rational(budget.delta());
}

namespace detail {

inline void require_of_generator(bool holds, const char* message) {
  if (!holds) {
    throw std::invalid_argument(message);
  }
}

/// Uniform from `low` up to but not including `end` at every size; shrinks towards `low`.
template <class Number>
rc::Gen<Number> any_in_range(Number low, Number end) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, end));
}

template <class Value>
rc::Gen<std::pair<Value, Value>> two_different(const rc::Gen<Value>& value) {
  return rc::gen::suchThat(rc::gen::pair(value, value), [](const std::pair<Value, Value>& two) {
    return !(two.first == two.second);
  });
}

/// Lists of at most `most` items, which grow with RapidCheck's size.
template <class Item>
rc::Gen<std::vector<Item>> list_up_to(int most, const rc::Gen<Item>& item) {
  return rc::gen::withSize([=](int size) {
    const auto scaled = std::int64_t{most} * std::min(size, rc::kNominalSize) / rc::kNominalSize;
    return rc::gen::resize(static_cast<int>(scaled),
                           rc::gen::container<std::vector<Item>>(rc::gen::resize(size, item)));
  });
}

}  // namespace detail

namespace testing {

/// Two inputs that differ in one person's data. Any generator of such pairs will do.
template <class Input>
using Neighbours = std::pair<Input, Input>;

/// Two whole numbers from `low` to `high` that are 1 to `sensitivity` apart, and at least half the
/// time as far apart as they can be.
/// Spec: KIT-NEIGHBOURS
inline rc::Gen<Neighbours<std::int64_t>> neighbouring_values(std::int64_t low, std::int64_t high,
                                                             std::int64_t sensitivity = 1) {
  detail::require_of_generator(
      low < high && sensitivity >= 1,
      "neighbouring_values needs low < high and a sensitivity of 1 or more");
  // Unsigned, because the width of the range may not fit a signed number.
  const auto origin = static_cast<std::uint64_t>(low);
  const std::uint64_t width = static_cast<std::uint64_t>(high) - origin;
  const std::uint64_t widest = std::min(width, static_cast<std::uint64_t>(sensitivity));
  return rc::gen::apply(
      [=](std::uint64_t offset, std::uint64_t stretch) {
        const std::uint64_t gap = std::min(stretch + 1, widest);
        const std::uint64_t first = origin + std::min(offset, width - gap);
        return Neighbours<std::int64_t>(static_cast<std::int64_t>(first),
                                        static_cast<std::int64_t>(first + gap));
      },
      rc::gen::inRange<std::uint64_t>(0, width),
      detail::any_in_range<std::uint64_t>(0, 2 * widest));
}

/// Two lists of 1 to `most_clients` contributions, one for each client, in which one client's
/// contribution is replaced by a different one. Contributions are compared with `==`.
/// Spec: KIT-NEIGHBOURS
template <class Contribution>
rc::Gen<Neighbours<std::vector<Contribution>>> neighbouring_contributions(
    const rc::Gen<Contribution>& contribution, int most_clients) {
  detail::require_of_generator(most_clients >= 1, "neighbouring lists need room for one entry");
  using List = std::vector<Contribution>;
  return rc::gen::apply(
      [](const List& others, int place, const std::pair<Contribution, Contribution>& replaced) {
        const auto index = place % (std::ssize(others) + 1);
        Neighbours<List> lists(others, others);
        lists.first.insert(lists.first.begin() + index, replaced.first);
        lists.second.insert(lists.second.begin() + index, replaced.second);
        return lists;
      },
      detail::list_up_to(most_clients - 1, contribution), detail::any_in_range(0, most_clients),
      detail::two_different(contribution));
}

/// Two streams of 1 to `most_length` keys from 0 to `keys` − 1, in which one key is replaced.
/// Spec: KIT-NEIGHBOURS
inline rc::Gen<Neighbours<std::vector<std::int64_t>>> neighbouring_streams(int most_length,
                                                                           std::int64_t keys) {
  detail::require_of_generator(keys >= 2, "neighbouring_streams needs at least two keys");
  return neighbouring_contributions(detail::any_in_range<std::int64_t>(0, keys), most_length);
}

enum class HistogramChange {
  kReplace,      ///< One person moves between bins, or into or out of one: L1 distance up to 2.
  kAddOrRemove,  ///< One count differs by one.
};

/// Two histograms of `bins` counts from 0 to `most_count`.
/// Spec: KIT-NEIGHBOURS
inline rc::Gen<Neighbours<std::vector<std::int64_t>>> neighbouring_histograms(
    std::size_t bins, std::int64_t most_count, HistogramChange change = HistogramChange::kReplace) {
  detail::require_of_generator(bins >= 1 && most_count >= 1,
                               "neighbouring_histograms needs a bin and a count of 1 or more");
  using Counts = std::vector<std::int64_t>;
  return rc::gen::apply(
      [=](const Counts& others, std::size_t bin, std::size_t distance) {
        Neighbours<Counts> histograms(others, others);
        ++histograms.second[bin];
        if (change == HistogramChange::kReplace && distance > 0) {
          ++histograms.first[(bin + distance) % bins];
        }
        return histograms;
      },
      rc::gen::container<Counts>(bins, rc::gen::inRange<std::int64_t>(0, most_count)),
      detail::any_in_range<std::size_t>(0, bins), detail::any_in_range<std::size_t>(0, bins));
}

/// Budgets with δ = 0 and ε from 1/4 to 4, where a few thousand runs can show a fault. They shrink
/// towards ε = 1.
/// Spec: KIT-NEIGHBOURS
inline rc::Gen<Budget> pure_budgets() {
  return rc::gen::apply([](int top, int bottom) { return Budget(mpq_class(top) / bottom, 0); },
                        detail::any_in_range(1, 5), detail::any_in_range(1, 5));
}

/// The same with δ from 1e-9 to 1e-2, shrinking towards 1e-2.
/// Spec: KIT-NEIGHBOURS
inline rc::Gen<Budget> budgets() {
  return rc::gen::apply(
      [](const Budget& pure, int places) {
        return Budget(pure.epsilon(), parse_rational("1e-" + std::to_string(places)));
      },
      pure_budgets(), detail::any_in_range(2, 10));
}

}  // namespace testing
}  // namespace sidehush
