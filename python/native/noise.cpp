#include "binding.hpp"

#include <sidehush/accounting/rational.hpp>
#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/quantile.hpp>
#include <sidehush/report/padding_report.hpp>
#include <sidehush/wire/frame.hpp>
#include <sidehush/wire/state_length.hpp>

#include <algorithm>

namespace sidehush::python {
namespace {

void fill_with_noise(const Array<std::int64_t>& values, std::string_view scale,
                     const PaddingPlan* plan, const std::optional<std::string>& sampler,
                     Seed seed) {
  // The command's batch, so that one seed gives the same values there and here.
  constexpr std::size_t kBatch = 2048;
  const nb::gil_scoped_release released;
  const NoiseStream stream(law_of(scale, plan),
                           sampler ? std::optional(parse_sampler_kind(*sampler)) : std::nullopt);
  const auto source = source_of(seed);
  Interrupts interrupts;
  for (std::span rest = span_of(values); !rest.empty(); interrupts()) {
    const std::span batch = rest.first(std::min(rest.size(), kBatch));
    stream.fill(*source, batch);
    rest = rest.subspan(batch.size());
  }
}

nb::bytes pad(const Padder& padder, const Array<const std::uint8_t>& message) {
  SystemRandom source;
  std::string frame(message.size() + padder.draw(source) + kFrameTrailerBytes, '\0');
  std::ranges::copy(span_of(message), frame.begin());
  pad_frame(frame, message.size());
  return nb::bytes(frame.data(), frame.size());
}

nb::bytes unpad(const nb::bytes& frame) {
  const std::string_view message = split_frame({frame.c_str(), frame.size()}).state;
  return nb::bytes(message.data(), message.size());
}

ThresholdPlan threshold_plan(std::string_view epsilon, std::optional<std::string_view> delta,
                             std::uint64_t sensitivity, bool unidirectional) {
  if (!unidirectional) return ThresholdPlan::textbook(parse_rational(epsilon), sensitivity);
  if (!delta) return ThresholdPlan::uds(Unidirectional{}, parse_rational(epsilon), sensitivity);
  return ThresholdPlan::strict_uds(Unidirectional{}, budget_of(epsilon, *delta), sensitivity);
}

std::optional<std::size_t> first_halt(const ThresholdPlan& plan, std::int64_t threshold,
                                      const nb::iterable& queries, Seed seed) {
  const auto source = source_of(seed);
  AboveThreshold run(plan, threshold, *source);
  std::size_t index = 0;
  for (const nb::handle query : queries) {
    if (run.halts_at(nb::cast<std::int64_t>(query))) return index;
    ++index;
  }
  return std::nullopt;
}

std::int64_t quantile(const Array<const std::int64_t>& values, std::string_view q, std::int64_t low,
                      std::int64_t high, std::string_view epsilon, Seed seed) {
  const nb::gil_scoped_release released;
  return private_quantile(span_of(values), parse_rational(q), low, high, parse_rational(epsilon),
                          *source_of(seed));
}

std::uint64_t length_sensitivity(const std::vector<std::string>& keys,
                                 const std::vector<std::string>& sums, std::uint64_t max_groups,
                                 std::uint64_t max_key_bytes, std::uint64_t counter_step,
                                 std::uint64_t parts) {
  StateSchema schema{{}, {}, max_groups, max_key_bytes, counter_step};
  for (const std::string& type : keys) schema.keys.push_back(parse_value_type(type));
  for (const std::string& type : sums) schema.sums.push_back(parse_value_type(type));
  validate(schema);
  return partition_sensitivity(schema, parts);
}

}  // namespace

void bind_noise(nb::module_& module) {
  nb::class_<PaddingPlan>(module, "PaddingPlan")
      .def("__init__",
           [](PaddingPlan* plan, std::string_view law, std::string_view epsilon,
              std::string_view delta, std::uint64_t sensitivity) {
             new (plan) PaddingPlan(parse_padding_law(law), budget_of(epsilon, delta), sensitivity);
           })
      .def("text", padding_text)
      .def("json", padding_json);
  nb::class_<Padder>(module, "Padder")
      .def(nb::init<const PaddingPlan&>())
      .def("draw", [](const Padder& padder) { return padder.draw(*source_of({})); })
      .def("pad", pad);
  nb::class_<ThresholdPlan>(module, "ThresholdPlan")
      .def(nb::new_(&threshold_plan))
      .def("first_halt", first_halt);
  module.def("exact", [](std::string_view text) { return parse_rational(text).get_str(); });
  module.def("fill_with_noise", fill_with_noise, nb::arg().noconvert(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none());
  module.def("unpad", unpad);
  module.def("quantile", quantile);
  module.def("length_sensitivity", length_sensitivity);
}

}  // namespace sidehush::python
