#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/aggregation/detail/group_merge.hpp>
#include <sidehush/aggregation/detail/resident_stack.hpp>
#include <sidehush/aggregation/root.hpp>
#include <sidehush/wire/frame.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

using detail::Calibration;
using detail::GroupView;
using detail::OrderedKey;
using detail::StateReader;

StateReader open_state(const Calibration& plan, std::string_view message) {
  return {plan.schema, split_frame(message.substr(detail::kEnvelopeBytes)).state};
}

/// Whether so many clients could have given these totals. If so, no merged total overflows.
bool is_attainable(const Calibration& plan, const GroupView& group, std::uint64_t inputs) {
  const auto within = [&](std::uint64_t bits, const detail::SumBounds& bounds) {
    const detail::Int128 most = detail::Int128{group.counter} * bounds.magnitude();
    const auto total = static_cast<std::int64_t>(bits);
    return -most <= total && total <= most;
  };
  return group.counter >= 1 && group.counter <= inputs &&
         std::ranges::equal(group.totals, plan.bounds, within);
}

void require_leaf_output(const Calibration& plan, std::uint32_t part, StateReader& reader) {
  const auto require = [](bool holds, std::string_view otherwise) {
    if (!holds) throw std::invalid_argument(fmt::format("the message has {}", otherwise));
  };
  std::string previous_bytes(detail::max_packed_length(plan.schema), '\0');
  OrderedKey previous;
  while (reader.next()) {
    const OrderedKey key(reader.group().packed_key);
    require(previous < key, "a group twice or out of order");
    require(key.part(plan.query.parts) == part, "a group of another part");
    require(plan.allows(key.packed), "a group outside the domain");
    require(is_attainable(plan, reader.group(), reader.inputs()), "a total outside its bounds");
    previous.hash = key.hash;
    previous.packed = {previous_bytes.data(),
                       key.packed.copy(previous_bytes.data(), previous_bytes.size())};
  }
}

/// Adds the group to `released`, with noise, unless it falls short of the threshold.
void release_group(const Calibration& plan, const GroupView& group, RandomSource& source,
                   std::vector<ReleasedGroup>& released) {
  const std::int64_t count =
      plan.count_noise
          ? plan.count_noise->add_noise(source, static_cast<std::int64_t>(group.counter))
          : 0;
  if (plan.ledger.threshold && count < *plan.ledger.threshold) return;
  std::vector<std::int64_t> values;
  values.reserve(group.totals.size() + 1);
  for (std::size_t sum = 0; sum < group.totals.size(); ++sum) {
    const auto total = static_cast<std::int64_t>(group.totals[sum]);
    values.push_back(plan.sum_noise[sum].add_noise(source, total));
  }
  if (plan.query.count) values.push_back(count);
  released.push_back({detail::unpack_keys(plan.schema.keys, group.packed_key), std::move(values)});
}

/// Every listed group of `part`, seen or not.
void release_domain(const Calibration& plan, std::uint32_t part, detail::GroupMerge& merge,
                    RandomSource& source, std::vector<ReleasedGroup>& released) {
  const std::vector<std::uint64_t> zeros(plan.bounds.size());
  bool more = merge.next();
  for (const OrderedKey& key : plan.domain->in_order()) {
    if (key.part(plan.query.parts) != part) continue;
    const bool seen = more && merge.group().packed_key == key.packed;
    release_group(plan, seen ? merge.group() : GroupView{key.packed, zeros}, source, released);
    if (seen) more = merge.next();
  }
}

}  // namespace

struct Root::Inbox {
  QueryPlan plan;
  std::uint32_t part;
  std::optional<SealingKey> key;
  /// By leaf, opened; empty until it arrives.
  std::vector<std::string> messages;
  std::uint64_t clients = 0;

  void require_expected(const detail::Address& address) const {
    if (address.query != plan.calibration().digest || address.leaf >= messages.size()) {
      throw std::invalid_argument(
          "the message is from another query: its leaf and this root need the same columns, "
          "bounds, domain, budget, job, and numbers of leaves and parts");
    }
    if (address.part != part) {
      throw std::invalid_argument(
          fmt::format("the message is for part {}, and this root has part {}", address.part, part));
    }
    if (!messages[address.leaf].empty()) {
      throw std::invalid_argument(
          fmt::format("the message is repeated: one from leaf {} is already here", address.leaf));
    }
  }
};

Root::Root(QueryPlan plan, std::uint32_t part, const std::optional<SealingKey>& key) {
  if (part >= plan.query().parts) {
    throw std::invalid_argument(fmt::format("there is no part {}: the query's parts are 0 to {}",
                                            part, plan.query().parts - 1));
  }
  std::vector<std::string> messages(plan.query().leaves);
  inbox_ = std::make_unique<Inbox>(Inbox{std::move(plan), part, key, std::move(messages)});
}

Root::Root(Root&& other) noexcept = default;
Root& Root::operator=(Root&& other) noexcept = default;
Root::~Root() = default;

void Root::add(std::string message) {
  if (!inbox_) throw std::logic_error("the root has released its result");
  const Calibration& plan = inbox_->plan.calibration();
  detail::fault_in_stack();
  const detail::Address address = detail::open_envelope(message, inbox_->key);
  inbox_->require_expected(address);
  StateReader reader = open_state(plan, message);
  plan.require_room_for(reader.inputs());  // So that the next line cannot wrap.
  plan.require_room_for(inbox_->clients + reader.inputs());
  require_leaf_output(plan, inbox_->part, reader);
  inbox_->clients += reader.inputs();
  inbox_->messages[address.leaf] = std::move(message);
}

std::vector<ReleasedGroup> Root::release(RandomSource& source) {
  if (!inbox_) throw std::logic_error("the root has released its result");
  const Calibration& plan = inbox_->plan.calibration();
  std::vector<StateReader> readers;
  readers.reserve(plan.query.leaves);
  for (const std::string& message : inbox_->messages) {
    if (message.empty()) {
      throw std::invalid_argument(fmt::format("the message of leaf {} is missing", readers.size()));
    }
    readers.push_back(open_state(plan, message));
  }
  const std::unique_ptr<Inbox> spent = std::move(inbox_);
  detail::fault_in_stack();
  detail::GroupMerge merge(plan.schema, readers);
  std::vector<ReleasedGroup> released;
  if (plan.domain) {
    release_domain(plan, spent->part, merge, source, released);
  } else {
    // A source may set itself up on its first read, which would show whether there is a group.
    (void)plan.count_noise->add_noise(source, 0);
    while (merge.next()) release_group(plan, merge.group(), source, released);
  }
  std::sort(released.begin(), released.end());
  return released;
}

}  // namespace sidehush
