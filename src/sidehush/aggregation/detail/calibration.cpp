#include <sidehush/accounting/release_threshold.hpp>
#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/aggregation/detail/tff_case.hpp>
#include <sidehush/wire/state_length.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace sidehush::detail {
namespace {

constexpr std::uint32_t kMaxLeaves = 1U << 20U;

StateSchema query_schema(const Query& query) {
  if (query.keys.empty()) throw std::invalid_argument("a query needs a column to group by");
  if (query.sums.empty() && !query.count) {
    throw std::invalid_argument("a query needs a sum or a count");
  }
  if (query.leaves < 1 || query.leaves > kMaxLeaves || query.parts < 1 || query.parts > kMaxParts) {
    throw std::invalid_argument(
        fmt::format("a query has 1 to {} leaves and 1 to {} parts", kMaxLeaves, kMaxParts));
  }
  StateSchema schema{.keys = std::vector(query.keys.size(), ValueType::kString),
                     .sums = std::vector(query.sums.size(), ValueType::kInt64),
                     .max_groups = query.max_groups,
                     .max_string_length = query.max_key_bytes,
                     .counter_step = 1};
  validate(schema);
  return schema;
}

std::vector<SumBounds> query_bounds(const Query& query) {
  std::vector<SumBounds> bounds;
  bounds.reserve(query.sums.size());
  for (const SumColumn& sum : query.sums) bounds.push_back(fixed_point_bounds(sum));
  return bounds;
}

/// With a domain the release needs no δ, so the other two have all of it.
Shares split_budget(const Query& query, const Budget& budget) {
  if (budget.delta() == 0) throw std::invalid_argument("padding and memory need a delta above 0");
  BudgetSplit split = query.split;
  for (mpq_class* weight : {&split.release, &split.lengths, &split.memory}) {
    weight->canonicalize();
    if (*weight <= 0) throw std::invalid_argument("every share of the budget must be above 0");
  }
  const mpq_class release_delta = query.domain ? 0 : split.release;
  const mpq_class epsilon = budget.epsilon() / (split.release + split.lengths + split.memory);
  const mpq_class delta = budget.delta() / (release_delta + split.lengths + split.memory);
  return {{epsilon * split.release, delta * release_delta},
          {epsilon * split.lengths, delta * split.lengths},
          {epsilon * split.memory, delta * split.memory}};
}

/// Spec: PARTITION-DP
PaddingPlan plan_padding(const StateSchema& schema, std::uint32_t parts, const Budget& share) {
  // The parts need no more δ than one message does, provided that it is at most 1/2.
  const Budget budget(share.epsilon(), std::min(share.delta(), mpq_class(1, 2)));
  PaddingPlan plan(PaddingLaw::kTruncated, budget, partition_sensitivity(schema, parts));
  const mpz_class most = 2 * plan.shift() * parts;
  if (most > kMaxMessageBytes / 2) {
    throw std::invalid_argument(fmt::format(
        "a leaf's padding could take {} MiB, and the limit is 1024: lower the limits on key length "
        "and on a client's groups, or raise the budget for lengths",
        mpz_class(most >> 20).get_str()));
  }
  return plan;
}

MapOptions table_options(const StateSchema& schema) {
  // A key takes far more of the arena than of the table, so spare room there costs more.
  return {.max_keys = schema.max_groups,
          .max_key_bytes = max_packed_length(schema),
          .row_width = kFirstTotalCell + schema.sums.size(),
          .arena_share = mpq_class(4, 5)};
}

/// Below 2^52, neither the noise nor a threshold comes near the end of 64 bits.
mpq_class release_scale(const mpz_class& sensitivity, const mpq_class& epsilon,
                        std::string_view name) {
  mpq_class scale = sensitivity / epsilon;
  if (scale > mpz_class(1) << 52) {
    throw std::invalid_argument(fmt::format(
        "the noise for the {} could overflow 64 bits: tighten the bounds or use fewer decimals",
        name));
  }
  return scale;
}

LedgerEntry memory_entry(std::string name, const ResizePlan& plan) {
  return {std::move(name), plan.budget().epsilon(), plan.budget().delta(), plan.step(),
          plan.scale(),    mpz_class(plan.shift())};
}

}  // namespace

Calibration::Calibration(Query asked, const Budget& budget)
    : query(std::move(asked)),
      schema(query_schema(query)),
      bounds(query_bounds(query)),
      domain(query.domain ? std::make_optional<Domain>(*query.domain, schema) : std::nullopt),
      shares(split_budget(query, budget)),
      padding(plan_padding(schema, query.parts, shares.lengths)),
      padder(padding),
      table(shares.memory, table_options(schema)),
      digest(query_digest(query, domain, shares)) {
  calibrate_release();
  record_side_channels();
  std::int64_t largest = 1;
  for (const SumBounds& sum : bounds) largest = std::max(largest, sum.magnitude());
  ledger.max_clients =
      static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max() / largest);
}

/// Each noisy column gets an equal part of the release's ε. Its δ all goes to the threshold.
void Calibration::calibrate_release() {
  const bool noisy_count = query.count || !domain;
  const mpq_class epsilon = shares.release.epsilon() / (bounds.size() + (noisy_count ? 1 : 0));
  std::optional<std::uint64_t> all_groups;
  if (domain) all_groups = domain->in_order().size();
  for (std::size_t sum = 0; sum < bounds.size(); ++sum) {
    const std::string name = "sum of " + query.sums[sum].name;
    const mpz_class sensitivity = sum_sensitivity(bounds[sum], query.max_groups, all_groups);
    const mpq_class scale = release_scale(sensitivity, epsilon, name);
    const mpq_class unit(1, units_in_one(query.sums[sum].decimals));
    sum_noise.emplace_back(scale);
    ledger.entries.push_back({name, epsilon, 0, sensitivity * unit, scale * unit});
  }
  if (!noisy_count) return;
  const std::string name = "count of clients";
  const mpz_class sensitivity = sum_sensitivity({1, 1, std::nullopt}, query.max_groups, all_groups);
  const mpq_class scale = release_scale(sensitivity, epsilon, name);
  count_noise.emplace(scale);
  ledger.entries.push_back({name, epsilon, shares.release.delta(), sensitivity, scale});
  if (domain) return;
  const mpz_class threshold = release_threshold(scale, query.max_groups, shares.release.delta());
  if (!threshold.fits_slong_p()) throw std::invalid_argument("the threshold overflows 64 bits");
  ledger.threshold = threshold.get_si();
}

void Calibration::record_side_channels() {
  ledger.entries.push_back({"message lengths", shares.lengths.epsilon(), shares.lengths.delta(),
                            padding.sensitivity(), padding.scale(), padding.shift()});
  ledger.entries.push_back(memory_entry("memory: table", table.table()));
  ledger.entries.push_back(memory_entry("memory: arena", *table.arena()));
}

void Calibration::refuse_clients() const {
  throw std::invalid_argument(
      fmt::format("with more than {} clients a total could overflow 64 bits: tighten the bounds "
                  "or use fewer decimals",
                  ledger.max_clients));
}

Digest query_digest(const Query& query, const std::optional<Domain>& domain, const Shares& shares) {
  std::string text;
  const auto add = [&](const auto&... fields) {
    ((text += fmt::format("{}:{},", fmt::formatted_size("{}", fields), fields)), ...);
  };
  add(query.job, query.leaves, query.parts, query.max_groups, query.max_key_bytes, query.count);
  for (const Budget* share : {&shares.release, &shares.lengths, &shares.memory}) {
    add(share->epsilon().get_str(), share->delta().get_str());
  }
  add(query.keys.size(), query.sums.size());
  for (const std::string& key : query.keys) add(key);
  for (const SumColumn& sum : query.sums) {
    const SumBounds bounds = fixed_point_bounds(sum);
    add(sum.name, sum.decimals, sum.counts_rows, bounds.low, bounds.high, bounds.l1.value_or(0));
  }
  if (domain) {
    for (const OrderedKey& key : domain->in_order()) add(key.packed);
  }
  return digest_of(text);
}

}  // namespace sidehush::detail
