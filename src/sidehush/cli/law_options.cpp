#include <sidehush/cli/law_options.hpp>

#include <sidehush/accounting/rational.hpp>
#include <sidehush/cli/options.hpp>

#include <stdexcept>

namespace sidehush::cli {

std::vector<Option> with_padding_options(const std::vector<Option>& others) {
  std::vector<Option> options{
      {.name = "--law",
       .value = "L",
       .help = "The padding's law",
       .fallback = "truncated",
       .choices = {"truncated", "clamped", "clamped-simple", "tff"}},
      epsilon_option(),
      delta_option(),
      {"--sensitivity", "S", "The most that one client can move the length, from 1 to 2^40 bytes"}};
  options.insert(options.end(), others.begin(), others.end());
  return options;
}

PaddingPlan read_padding_plan(const Arguments& arguments) {
  return {parse_padding_law(arguments.text("--law")), read_budget(arguments),
          read_count(arguments, "--sensitivity", 1, std::uint64_t{1} << 40)};
}

Option scale_option() {
  return {"--scale", "B", "Discrete Laplace noise of this scale, in place of a padding law"};
}

NoiseLaw read_noise_law(const Arguments& arguments) {
  const bool padding = arguments.has("--law") || arguments.has("--epsilon") ||
                       arguments.has("--delta") || arguments.has("--sensitivity");
  if (padding == arguments.has("--scale")) {
    throw std::invalid_argument(
        "give either --scale, or --law with --epsilon, --delta and --sensitivity");
  }
  if (padding) return read_padding_plan(arguments);
  mpq_class scale = read_rational(arguments, "--scale");
  if (scale < parse_rational("1e-30") || scale > parse_rational("1e30")) {
    throw std::invalid_argument("--scale must be from 1e-30 to 1e30, not " +
                                arguments.text("--scale"));
  }
  return scale;
}

}  // namespace sidehush::cli
