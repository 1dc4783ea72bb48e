#include <sidehush/cli/law_options.hpp>
#include <sidehush/cli/options.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace sidehush::cli {
namespace {

void print_samples(const NoiseStream& stream, RandomSource& source, std::uint64_t samples) {
  if (!stream.fits_words()) {
    for (; samples > 0; --samples) fmt::print("{}\n", stream.draw(source).get_str());
    return;
  }
  std::vector<std::int64_t> batch(2048);
  for (; samples > 0; samples -= batch.size()) {
    batch.resize(std::min<std::uint64_t>(batch.size(), samples));
    stream.fill(source, batch);
    fmt::print("{}\n", fmt::join(batch, "\n"));
  }
}

ExitStatus run_sample(const Arguments& arguments) {
  const std::uint64_t samples = read_count(arguments, "-n", 0, std::uint64_t{1} << 53);
  std::optional<SamplerKind> sampler;
  if (arguments.has("--sampler")) sampler = parse_sampler_kind(arguments.text("--sampler"));
  const NoiseStream stream(read_noise_law(arguments), sampler);
  const auto source = read_source(arguments);

  const bool counts = arguments.has("--counts");
  if (arguments.has("--header")) fmt::print("{}\n", counts ? "value,count" : "value");
  if (counts) {
    stream.count(*source, samples, [](const mpz_class& value, std::uint64_t count) {
      fmt::print("{},{}\n", value.get_str(), count);
    });
  } else {
    print_samples(stream, *source, samples);
  }
  return ExitStatus::kFine;
}

}  // namespace

Command sample_command() {
  return {.name = "sample",
          .summary = "Draw exact discrete Laplace noise, or padding lengths, one a line",
          .example = "sidehush sample --scale 2 -n 1000000 --counts",
          .options = with_padding_options(
              {scale_option(),
               {.name = "-n", .value = "N", .help = "How many values to draw", .required = true},
               {"--counts", "", "Print a value,count line for each distinct value", Arity::kNone},
               {"--header", "", "Start with the columns' names, which makes the output a log",
                Arity::kNone},
               {.name = "--sampler",
                .value = "NAME",
                .help = "All give one law; the default is fast for --scale, fixed-time for padding",
                .choices = {"reference", "fast", "fixed-time"}},
               seed_option()}),
          .run = run_sample};
}

}  // namespace sidehush::cli
