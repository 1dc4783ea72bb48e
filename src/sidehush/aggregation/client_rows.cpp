#include <sidehush/aggregation/client_rows.hpp>
#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/aggregation/detail/random_subset.hpp>
#include <sidehush/aggregation/detail/row_store.hpp>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

namespace sidehush {
namespace {

using detail::RowStore;
using detail::StoredRow;
using RowRun = std::span<const StoredRow* const>;

constexpr std::size_t kMaxClientIdBytes = std::size_t{1} << 20U;

/// Removes the rows that match the first one from the front of `rows`, and returns them.
template <typename Match>
RowRun take_run(RowRun& rows, Match match) {
  std::size_t length = 1;
  while (length < rows.size() && match(*rows[0], *rows[length])) ++length;
  return std::exchange(rows, rows.subspan(length)).first(length);
}

/// Makes a contribution of one client's rows at a time.
class Device {
 public:
  Device(const detail::Calibration& plan, Leaf& leaf, RandomSource& source)
      : plan_(&plan), leaf_(&leaf), source_(&source) {}

  /// `rows` are in order of key.
  void contribute(RowRun rows) {
    groups_.clear();
    while (!rows.empty()) {
      const RowRun group = take_run(
          rows, [](const auto& a, const auto& b) { return a.packed_key() == b.packed_key(); });
      if (!group[0]->packed_key().empty()) groups_.push_back(group);
    }
    const std::size_t offered = groups_.size();
    detail::keep_random_subset(groups_, plan_->query.max_groups, *source_);
    counts_.groups_dropped += offered - groups_.size();
    ++counts_.clients;
    keys_.clear();
    values_.clear();
    for (const RowRun group : groups_) append_row(group);
    leaf_->add(keys_, values_);
  }

  [[nodiscard]] const OperatorCounts& counts() const { return counts_; }

 private:
  void append_row(RowRun group) {
    std::string_view packed = group[0]->packed_key();
    while (!packed.empty()) keys_.push_back(detail::take_key(packed, ValueType::kString));
    for (std::size_t sum = 0; sum < plan_->bounds.size(); ++sum) {
      detail::Int128 total = 0;
      for (const StoredRow* row : group) total += row->value(sum);
      const detail::SumBounds& bounds = plan_->bounds[sum];
      const auto clamped = std::clamp<detail::Int128>(total, bounds.low, bounds.high);
      if (clamped != total) ++counts_.totals_clamped;
      values_.push_back(static_cast<std::int64_t>(clamped));
    }
  }

  const detail::Calibration* plan_;
  Leaf* leaf_;
  RandomSource* source_;
  std::vector<RowRun> groups_;
  std::vector<std::string_view> keys_;
  std::vector<std::int64_t> values_;
  OperatorCounts counts_;
};

}  // namespace

OperatorCounts& OperatorCounts::operator+=(const OperatorCounts& other) {
  rows += other.rows;
  rows_without_client += other.rows_without_client;
  rows_of_other_leaves += other.rows_of_other_leaves;
  rows_with_long_key += other.rows_with_long_key;
  rows_outside_domain += other.rows_outside_domain;
  missing_values += other.missing_values;
  clients += other.clients;
  groups_dropped += other.groups_dropped;
  totals_clamped += other.totals_clamped;
  return *this;
}

ClientRows::ClientRows(QueryPlan plan, std::optional<std::uint32_t> only_leaf)
    : plan_(std::move(plan)),
      only_leaf_(only_leaf),
      store_(std::make_unique<RowStore>(plan_.query().sums.size())),
      packed_key_(detail::max_packed_length(plan_.calibration().schema), '\0') {}

ClientRows::ClientRows(ClientRows&& other) noexcept = default;
ClientRows& ClientRows::operator=(ClientRows&& other) noexcept = default;
ClientRows::~ClientRows() = default;

void ClientRows::add(std::string_view client, std::span<const std::string_view> keys,
                     std::span<const std::optional<std::int64_t>> values) {
  const Query& query = plan_.calibration().query;
  if (keys.size() != query.keys.size() || values.size() != query.sums.size()) {
    throw std::logic_error("a row needs one key for each key column, and one value a sum");
  }
  if (client.size() > kMaxClientIdBytes) throw std::invalid_argument("a client's id is over 1 MiB");
  ++counts_.rows;
  const std::uint64_t hash = detail::public_hash(client);
  if (client.empty()) {
    ++counts_.rows_without_client;
  } else if (only_leaf_ && detail::range_of(hash, query.leaves) != *only_leaf_) {
    ++counts_.rows_of_other_leaves;
  } else {
    for (const auto& value : values) counts_.missing_values += value ? 0U : 1U;
    store_->add(hash, client, usable_key(keys), values);
  }
}

/// The packed key, or an empty one if the row must be skipped.
std::string_view ClientRows::usable_key(std::span<const std::string_view> keys) {
  const detail::Calibration& plan = plan_.calibration();
  char* end = packed_key_.data();
  for (const std::string_view key : keys) {
    if (key.size() > plan.query.max_key_bytes) {
      ++counts_.rows_with_long_key;
      return {};
    }
    end = detail::pack_key(end, ValueType::kString, key);
  }
  const std::string_view packed(packed_key_.data(), end);
  if (plan.allows(packed)) return packed;
  ++counts_.rows_outside_domain;
  return {};
}

void ClientRows::merge(ClientRows other) {
  if (other.plan_.calibration().digest != plan_.calibration().digest) {
    throw std::logic_error("rows of different queries cannot be merged");
  }
  store_->merge(*other.store_);
  counts_ += other.counts_;
}

OperatorCounts ClientRows::feed(Leaf& leaf, RandomSource& source,
                                std::optional<std::uint32_t> only_leaf,
                                const ProgressListener& on_progress) const {
  // Leaves and buckets are both ranges of the hash, so a leaf's clients lie in a run of buckets.
  const std::uint32_t leaves = only_leaf ? plan_.query().leaves : 1;
  const std::uint32_t wanted = only_leaf.value_or(0);
  if (wanted >= leaves) throw std::logic_error("the query has no such leaf");
  const std::uint32_t first = wanted * RowStore::kBuckets / leaves;
  const std::uint32_t end = ((wanted + 1) * RowStore::kBuckets + leaves - 1) / leaves;

  Device device(plan_.calibration(), leaf, source);
  std::vector<const StoredRow*> sorted;
  for (std::uint32_t bucket = first; bucket < end; ++bucket) {
    store_->sort_bucket(bucket, sorted);
    for (RowRun rows = sorted; !rows.empty();) {
      const RowRun client = take_run(rows, [](const auto& a, const auto& b) {
        return a.client_hash == b.client_hash && a.client() == b.client();
      });
      if (detail::range_of(client[0]->client_hash, leaves) == wanted) device.contribute(client);
    }
    if (on_progress) on_progress(static_cast<double>(bucket + 1 - first) / (end - first));
  }
  return device.counts();
}

}  // namespace sidehush
