#include <sidehush/aggregation/detail/tff_replay.hpp>
#include <sidehush/aggregation/detail/worst_pair.hpp>
#include <sidehush/experiments/length_attack.hpp>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/wire/frame.hpp>

#include <array>

namespace sidehush {
namespace {

/// The paper's query: two sums by app and platform, and one group a client.
detail::TffConfig app_query() {
  detail::TffConfig config;
  config.keys.assign(2, ValueType::kString);
  config.sums.assign(2, {.linf = 100});
  return config;
}

/// The unpadded length after fifty Sybil clients and then the target.
std::uint64_t length_with_target_on(const std::string& platform, RandomSource& source) {
  const std::array<std::string, 5> apps{"Reddit", "Instagram", "X", "TikTok", "Youtube"};
  const std::vector ones(2, detail::to_bits(1.0));
  detail::TffLeaf clients(51);
  for (std::size_t client = 0; client < clients.size(); ++client) {
    clients[client].push_back({{apps[client % 5], client < 50 ? "android" : platform}, ones});
  }
  return detail::replay({app_query(), {clients}, std::nullopt}, source).unpadded.size();
}

/// `lengths` ascend. `added` draws the bytes added to a state, by a law that falls off evenly on
/// both sides of `centre`, so the nearer of the two lengths is the likelier.
template <typename Added>
AttackTrials guess_from_length(std::array<std::uint64_t, 2> lengths, std::uint64_t centre,
                               Added added, std::size_t count, RandomSource& source) {
  AttackTrials trials(count);
  for (AttackTrial& trial : trials) {
    trial.secret = source.bit();
    const std::uint64_t seen = lengths[trial.secret ? 1 : 0] + added();
    trial.observed = static_cast<std::int64_t>(seen);
    trial.guess = 2 * seen > lengths[0] + lengths[1] + 2 * centre;
  }
  return trials;
}

}  // namespace

AttackResult length_attack(const Budget& budget, std::size_t trials, RandomSource& source) {
  const std::array paper{length_with_target_on("android", source),
                         length_with_target_on("iOS", source)};
  const detail::SensitivityCheck check = detail::check_sensitivity(app_query(), 1);
  const std::array worst{check.witness.lengths_a[0], check.witness.lengths_b[0]};

  const PaddingPlan plan(PaddingLaw::kTruncated, budget, check.sound);
  const Padder padder(plan);
  const std::uint64_t centre = plan.shift().get_ui() + kFrameTrailerBytes;
  const auto padding = [&] { return padder.draw(source) + kFrameTrailerBytes; };
  const auto nothing = [] { return std::uint64_t{0}; };
  return {guess_from_length(paper, 0, nothing, trials, source),
          guess_from_length(paper, centre, padding, trials, source),
          guess_from_length(worst, centre, padding, trials, source)};
}

}  // namespace sidehush
