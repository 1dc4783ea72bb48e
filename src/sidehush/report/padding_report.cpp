#include <sidehush/report/padding_report.hpp>

#include <sidehush/accounting/rational.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/core.h>

namespace sidehush {
namespace {

std::optional<mpz_class> largest_padding(const PaddingPlan& plan) {
  return plan.distribution().runs().back().range.last;
}

/// Rounded up, but not past the budget's δ, which bounds it too.
std::string achieved_delta_text(const PaddingPlan& plan, int digits) {
  const std::string rounded = format_rounded_up(plan.achieved_delta(), digits);
  const std::string budgeted = format_rational(plan.budget().delta());
  const bool is_decimal = budgeted.find('/') == std::string::npos;
  return is_decimal && parse_rational(rounded) > plan.budget().delta() ? budgeted : rounded;
}

}  // namespace

std::string describe_law(const NoiseLaw& law) {
  const auto* plan = std::get_if<PaddingPlan>(&law);
  if (!plan)
    return "the discrete Laplace law of scale " + format_rational(std::get<mpq_class>(law));
  return fmt::format("the {} padding law for ε = {}, δ = {}, sensitivity {}", name_of(plan->law()),
                     format_rational(plan->budget().epsilon()),
                     format_rational(plan->budget().delta()), plan->sensitivity().get_str());
}

std::string padding_text(const PaddingPlan& plan) {
  const auto largest = largest_padding(plan);
  return fmt::format(
      "Calibrated {}:\n"
      "  scale            {}\n"
      "  shift            {}\n"
      "  achieved δ       {} (rounded up)\n"
      "  mean padding     {:.2f} bytes\n"
      "  largest padding  {}\n",
      describe_law(plan), format_rational(plan.scale()), plan.shift().get_str(),
      achieved_delta_text(plan, 6), plan.mean_padding(),
      largest ? largest->get_str() + " bytes" : "unbounded");
}

std::string padding_json(const PaddingPlan& plan) {
  // Written out here because a shift can pass 64 bits, where the JSON library would round it.
  const auto largest = largest_padding(plan);
  return fmt::format(
      R"({{"law": "{}", "scale": "{}", "shift": {}, "delta": {}, "mean_padding": {}, "max_padding": {}}})"
      "\n",
      name_of(plan.law()), format_rational(plan.scale()), plan.shift().get_str(),
      achieved_delta_text(plan, 17), plan.mean_padding(), largest ? largest->get_str() : "null");
}

}  // namespace sidehush
