#pragma once

// "My mechanism is (ε, δ)-DP on neighbouring inputs", as a test:
//
//   CHECK_THAT(mechanism, is_private(Budget(1, 0), neighbouring_histograms(3, 10)));
//
// A mechanism is called as `mechanism(input, source)`, with a `RandomSource&` that makes the test
// repeatable if all noise comes from it. It returns a number, a string, or an optional, range or
// tuple of them. Passing shows that no violation was found, not that there is none.

#include <sidehush/audit/audit.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/testing/detail/outputs.hpp>
#include <sidehush/testing/generators.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace sidehush::testing {

struct PrivacyOptions {
  /// How many pairs are generated.
  int pairs = 10;
  /// How often the mechanism is run on each input of a pair.
  std::uint64_t samples = 20'000;
  /// The highest chance, over all pairs, that a correct mechanism fails. From 1e-12 to 0.5.
  double false_alarm = 1e-6;
  /// Decides the pairs and the noise.
  std::uint64_t seed = 1;
};

struct PrivacyCheck {
  /// Whether no violation was found.
  bool passed = true;
  /// The smallest failing pair, its event and the seed; or what could have been missed.
  std::string report;
};

}  // namespace sidehush::testing

namespace sidehush::detail {

/// Generates cases, audits each, and shrinks the first that is flagged.
template <class Input>
class PrivacySearch {
 public:
  using Case = std::pair<Budget, testing::Neighbours<Input>>;
  using Observe = std::function<Observations(const Case&, std::uint64_t samples, RandomSource&)>;

  PrivacySearch(Observe observe, const testing::PrivacyOptions& options)
      : observe_(std::move(observe)), options_(options) {
    require_of_generator(options.pairs >= 1 && options.pairs <= 1000,
                         "a privacy test takes from 1 to 1000 pairs");
    require_of_generator(options.samples >= 100, "a privacy test needs at least 100 samples");
    require_of_generator(options.false_alarm >= 1e-12 && options.false_alarm <= 0.5,
                         "the false-alarm rate must be from 1e-12 to 0.5");
  }

  testing::PrivacyCheck run(const rc::Gen<Case>& cases) {
    rc::Random random(options_.seed);
    std::optional<AuditResult> last;
    for (int pair = 1; pair <= options_.pairs; ++pair) {
      const rc::Shrinkable<Case> drawn =
          cases(random.split(), rc::kNominalSize * pair / options_.pairs);
      last = audited(drawn.value());
      if (last->violation) {
        return {.passed = false, .report = shrunk_failure(drawn, *last)};
      }
    }
    std::ostringstream text;
    text << "no violation found on " << options_.pairs << " pairs (seed " << options_.seed
         << "); at epsilon = " << last->claimed_epsilon << ", a loss of up to "
         << std::ceil(last->blind_spot.epsilon * 1000) / 1000
         << " could have been missed, and more on rare events";
    return {.passed = true, .report = text.str()};
  }

 private:
  static constexpr int kMostShrinkAudits = 200;

  /// Fresh noise each time, and a share of the risk that leaves room for the shrinking.
  AuditResult audited(const Case& tried) {
    SeededRandom source(options_.seed, audits_++);
    const double risk = options_.false_alarm / (options_.pairs + kMostShrinkAudits);
    return audit(observe_(tried, options_.samples, source), tried.first,
                 {.confidence = std::nextafter(1 - risk, 1.0), .seed = options_.seed});
  }

  std::string shrunk_failure(rc::Shrinkable<Case> smallest, AuditResult result) {
    auto smaller = smallest.shrinks();
    for (int tries = 0; tries < kMostShrinkAudits; ++tries) {
      const auto next = smaller.next();
      if (!next) {
        break;
      }
      if (AuditResult again = audited(next->value()); again.violation) {
        result = std::move(again);
        smallest = *next;
        smaller = smallest.shrinks();
      }
    }
    return failure_text(smallest.value(), result);
  }

  [[nodiscard]] std::string failure_text(const Case& failed, const AuditResult& result) const {
    const Witness& witness = *result.witness;
    std::ostringstream text;
    text << "violation: epsilon is at least "
         << std::floor(result.epsilon_lower_bound * 1000) / 1000
         << "\nclaim:  " << rc::toString(failed.first)
         << "\nfirst:  " << rc::toString(failed.second.first)
         << "\nsecond: " << rc::toString(failed.second.second) << "\nevent:  " << witness.event;
    for (const EventFrequency* side : {&witness.likelier, &witness.rarer}) {
      text << "\n        " << side->hits << " of " << side->rows << " runs on " << side->input;
    }
    text << "\nseed:   " << options_.seed << " (false-alarm rate " << options_.false_alarm << ")";
    return text.str();
  }

  Observe observe_;
  testing::PrivacyOptions options_;
  std::uint64_t audits_ = 0;
};

}  // namespace sidehush::detail

namespace sidehush::testing {

/// Tests the mechanism `mechanism_for(budget)` against each generated budget, without Catch2.
/// Throws std::invalid_argument for options out of range; the mechanism's exceptions pass through.
/// Spec: KIT-FALSE-ALARM, KIT-SHRINKS
template <class Factory, class Input>
[[nodiscard]] PrivacyCheck check_privacy(const Factory& mechanism_for,
                                         const rc::Gen<Budget>& claims,
                                         const rc::Gen<Neighbours<Input>>& neighbours,
                                         const PrivacyOptions& options = {}) {
  const auto observe = [&](const auto& tried, std::uint64_t samples, RandomSource& source) {
    const auto mechanism = mechanism_for(tried.first);
    const auto& [first, second] = tried.second;
    using Output = std::decay_t<decltype(mechanism(first, source))>;
    std::vector<Output> of_first;
    std::vector<Output> of_second;
    for (std::uint64_t run = 0; run < samples; ++run) {
      of_first.push_back(mechanism(first, source));
      of_second.push_back(mechanism(second, source));
    }
    return detail::observations_of(of_first, of_second);
  };
  return detail::PrivacySearch<Input>(observe, options).run(rc::gen::pair(claims, neighbours));
}

/// The same for one mechanism and one budget.
template <class Mechanism, class Input>
[[nodiscard]] PrivacyCheck check_privacy(const Mechanism& mechanism, const Budget& claim,
                                         const rc::Gen<Neighbours<Input>>& neighbours,
                                         const PrivacyOptions& options = {}) {
  return check_privacy([&mechanism](const Budget&) { return std::cref(mechanism); },
                       rc::gen::just(claim), neighbours, options);
}

}  // namespace sidehush::testing

namespace sidehush::detail {

/// What Catch2 2.x asks of a matcher. It has no base class because a mechanism has no one type.
template <class Claim, class Input>
struct PrivacyMatcher {
  Claim claim;
  rc::Gen<testing::Neighbours<Input>> neighbours;
  testing::PrivacyOptions options;
  bool negated = false;
  mutable std::string report{};

  template <class Mechanism>
  bool match(const Mechanism& mechanism) const {
    const testing::PrivacyCheck check =
        testing::check_privacy(mechanism, claim, neighbours, options);
    report = check.report;
    return check.passed != negated;
  }
  [[nodiscard]] std::string toString() const {
    return (negated ? "is not private\n" : "is private\n") + report;
  }
  PrivacyMatcher operator!() const { return {claim, neighbours, options, !negated}; }
};

}  // namespace sidehush::detail

namespace sidehush::testing {

/// `check_privacy` for CHECK_THAT and REQUIRE_THAT. `claim` is a Budget, to match a mechanism, or a
/// generator of budgets, to match a function from a budget to a mechanism. `!is_private(…)` demands
/// a violation.
/// Spec: KIT-FALSE-ALARM, KIT-SHRINKS
template <class Claim, class Input>
[[nodiscard]] auto is_private(Claim claim, rc::Gen<Neighbours<Input>> neighbours,
                              const PrivacyOptions& options = {}) {
  return detail::PrivacyMatcher<Claim, Input>{std::move(claim), std::move(neighbours), options};
}

}  // namespace sidehush::testing
