#include <sidehush/cli/options.hpp>

#include <sidehush/accounting/rational.hpp>

#include <fmt/core.h>

#include <limits>
#include <stdexcept>

namespace sidehush::cli {
namespace {

[[noreturn]] void refuse_range(const Arguments& arguments, std::string_view name,
                               std::string_view range) {
  throw std::invalid_argument(
      fmt::format("{} must be {}, not {}", name, range, arguments.text(name)));
}

}  // namespace

Option json_option() { return {"--json", "", "Print one JSON value", Arity::kNone}; }

Option seed_option() {
  return {"--seed", "S", "Make the run repeatable. For tests: known noise protects nobody"};
}

Option epsilon_option(std::string fallback) {
  return {.name = "--epsilon",
          .value = "E",
          .help = "The budget's epsilon, from 1e-6 to 1e20, such as 0.5 or 1/3",
          .fallback = std::move(fallback)};
}

Option delta_option(std::string fallback) {
  return {.name = "--delta",
          .value = "D",
          .help = "The budget's delta, below 1, such as 1e-4",
          .fallback = std::move(fallback)};
}

mpq_class read_rational(const Arguments& arguments, std::string_view name) {
  const std::string& text = arguments.text(name);
  try {
    return parse_rational(text);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", name, error.what()));
  }
}

std::uint64_t read_count(const Arguments& arguments, std::string_view name, std::uint64_t least,
                         std::uint64_t most) {
  const mpq_class value = read_rational(arguments, name);
  if (value.get_den() != 1 || value < least || value > most) {
    refuse_range(arguments, name, fmt::format("a whole number from {} to {}", least, most));
  }
  return value.get_num().get_ui();
}

double read_probability(const Arguments& arguments, std::string_view name) {
  const mpq_class value = read_rational(arguments, name);
  // Dividing two exact doubles rounds to nearest, so 0.95 prints back as 0.95; get_d truncates.
  const bool exact_parts = mpz_sizeinbase(value.get_den_mpz_t(), 2) <= 53;
  const double nearest =
      exact_parts ? value.get_num().get_d() / value.get_den().get_d() : value.get_d();
  if (nearest <= 0 || value >= 1) {
    refuse_range(arguments, name, "above 0 and below 1");
  }
  return nearest;
}

mpq_class read_epsilon(const Arguments& arguments) {
  mpq_class epsilon = read_rational(arguments, "--epsilon");
  if (epsilon < parse_rational("1e-6") || epsilon > parse_rational("1e20")) {
    refuse_range(arguments, "--epsilon", "from 1e-6 to 1e20");
  }
  return epsilon;
}

Budget read_budget(const Arguments& arguments, ZeroDelta zero) {
  const mpq_class epsilon = read_epsilon(arguments);
  const mpq_class delta = read_rational(arguments, "--delta");
  const bool may_be_zero = zero == ZeroDelta::kAllowed;
  if ((delta < parse_rational("1e-300") || delta >= 1) && (delta != 0 || !may_be_zero)) {
    refuse_range(arguments, "--delta",
                 may_be_zero ? "0, or from 1e-300 to below 1" : "from 1e-300 to below 1");
  }
  return {epsilon, delta};
}

std::unique_ptr<RandomSource> read_source(const Arguments& arguments) {
  if (!arguments.has("--seed")) return std::make_unique<SystemRandom>();
  return std::make_unique<SeededRandom>(
      read_count(arguments, "--seed", 0, std::numeric_limits<std::uint64_t>::max()));
}

}  // namespace sidehush::cli
