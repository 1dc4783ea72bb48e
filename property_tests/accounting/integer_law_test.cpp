#include <sidehush/accounting/close_to_pure.hpp>
#include <sidehush/accounting/detail/geometric_run.hpp>
#include <sidehush/accounting/hockey_stick.hpp>
#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/accounting/rational.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <cmath>

namespace sidehush {
namespace {

/// A law beside its masses, which are worked out term by term from the definition, in doubles.
struct LawAndMasses {
  IntegerLaw law;
  std::map<int, double> masses;
};

LawAndMasses generate_law() {
  const int quarters = *rc::gen::inRange(1, 20).as("scale, in quarters");
  const int shape = *rc::gen::inRange(0, 3).as("discrete, truncated or rounded");
  const int bound = shape == 1 ? *rc::gen::inRange(0, 15).as("bound") : 250;
  const int shift = *rc::gen::inRange(-8, 9).as("shift");
  const int floor = *rc::gen::element(-1000, -3, 0, 12).as("floor");
  const mpq_class scale = mpq_class(quarters) / 4;
  const double b = quarters / 4.0;

  const auto weight = [&](int k) {
    if (shape != 2) return std::exp(-std::abs(k) / b);
    if (k == 0) return 2 * (1 - std::exp(-0.5 / b));
    return std::exp(-(std::abs(k) - 0.5) / b) - std::exp(-(std::abs(k) + 0.5) / b);
  };
  double total = 0;
  for (int k = -bound; k <= bound; ++k) total += weight(k);
  std::map<int, double> masses;
  for (int k = -bound; k <= bound; ++k) masses[std::max(floor, k + shift)] += weight(k) / total;

  IntegerLaw law = shape == 1 ? truncated_laplace_law(scale, bound) : discrete_laplace_law(scale);
  if (shape == 2) law = rounded_laplace_law(scale);
  law = law.shifted(shift);
  return {floor == -1000 ? law : law.clamped_below(floor), masses};
}

bool near(const Real& exact, double summed) {
  const Enclosure value = exact(128);
  return std::abs(value.lower_double() - summed) < 1e-12 &&
         std::abs(value.upper_double() - summed) < 1e-12;
}

}  // namespace

TEST_CASE("closed forms agree with sums of masses", "[LAW-EXACT]") {
  rc::prop("on ranges and residue classes", [] {
    const LawAndMasses p = generate_law();
    const int first = *rc::gen::inRange(-20, 20);
    const int last = *rc::gen::inRange(-20, 20);
    double inside = 0;
    double one_mod_three = 0;
    for (const auto& [k, mass] : p.masses) {
      inside += first <= k && k <= last ? mass : 0;
      one_mod_three += (k + 3000) % 3 == 1 ? mass : 0;
    }
    RC_ASSERT(near(p.law.probability({}), 1));
    RC_ASSERT(near(p.law.probability({first, last}), inside));
    RC_ASSERT(near(detail::residue_probability(p.law, 3, 1), one_mod_three));
    RC_ASSERT(p.law.can_give(first) == p.masses.contains(first));
  });
}

TEST_CASE("the hockey-stick divergence agrees with its defining sum", "[HOCKEY-STICK]") {
  rc::prop("between any two laws", [] {
    const LawAndMasses p = generate_law();
    LawAndMasses q = generate_law();
    const int tenths = *rc::gen::inRange(0, 30).as("epsilon, in tenths");
    double sum = 0;
    for (const auto& [k, mass] : p.masses)
      sum += std::max(0.0, mass - std::exp(tenths / 10.0) * q.masses[k]);
    RC_ASSERT(near(hockey_stick(p.law, q.law, mpq_class(tenths) / 10), sum));
  });
}

TEST_CASE("finite laws have the divergence worked out by hand", "[HOCKEY-STICK]") {
  const IntegerLaw p = IntegerLaw::from_weights({{0, 1}, {1, 3}, {2, 0}, {5, 4}});
  const IntegerLaw q = IntegerLaw::from_weights({{0, 7}, {1, 1}});
  CHECK(near(hockey_stick(p, q, 1), 0.5 + (3 - std::exp(1)) / 8));
  CHECK(near(hockey_stick(q, p, 0), 0.75));
  CHECK_THROWS_AS(IntegerLaw::from_weights({{0, 0}}), std::invalid_argument);
  CHECK_THROWS_AS(IntegerLaw::from_weights({{0, 2}, {1, -1}}), std::invalid_argument);
}

TEST_CASE("a shift by d costs exactly d over the scale", "[LAPLACE-SHIFT]") {
  rc::prop("with a delta of 0", [] {
    const mpq_class scale = mpq_class(*rc::gen::inRange(1, 100000)) / *rc::gen::inRange(1, 1000);
    const int d = *rc::gen::inRange(1, 1000);
    const IntegerLaw law = discrete_laplace_law(scale);
    RC_ASSERT(indistinguishable(law, law.shifted(d), Budget(d / scale, 0)));
    RC_ASSERT_FALSE(indistinguishable(law, law.shifted(d), Budget(d / scale * 999 / 1000, 0)));
  });
}

TEST_CASE("close-to-pure allows a distance of delta over one plus e to the epsilon",
          "[CLOSE-TO-PURE]") {
  const auto exactly = [](const char* log_distance) {
    return [=](Precision precision) { return Enclosure(parse_rational(log_distance), precision); };
  };
  // ln(1e-4 / (1 + e)) = −10.52360206…
  CHECK(close_to_pure(exactly("-10.5236021"), Budget(1, parse_rational("1e-4"))));
  CHECK_FALSE(close_to_pure(exactly("-10.5236020"), Budget(1, parse_rational("1e-4"))));
  const Budget extreme(parse_rational("1e20"), mpq_class(1, 2));
  CHECK(close_to_pure(exactly("-100000000000000000000.7"), extreme));
  CHECK_FALSE(close_to_pure(exactly("-100000000000000000000.6"), extreme));
}

TEST_CASE("laws that are close to pure ones meet the budget", "[CLOSE-TO-PURE]") {
  rc::prop("for Laplace noise with a clamp that differs by input", [] {
    const Budget budget(mpq_class(*rc::gen::inRange(1, 40)) / 10,
                        mpq_class(1, *rc::gen::inRange(2, 1000)));
    const IntegerLaw pure = discrete_laplace_law(1 / budget.epsilon());
    int floor = 0;
    while (!close_to_pure(pure.log_probability({{}, floor - 1}), budget)) --floor;
    RC_ASSERT(
        indistinguishable(pure.clamped_below(floor), pure.clamped_below(floor).shifted(1), budget));
  });
}

}  // namespace sidehush
