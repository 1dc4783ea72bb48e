#include <sidehush/aggregation/detail/bounded_rows.hpp>
#include <sidehush/aggregation/detail/resident_stack.hpp>
#include <sidehush/aggregation/leaf.hpp>
#include <sidehush/containers/detail/resident_allocator.hpp>
#include <sidehush/wire/detail/state_writer.hpp>
#include <sidehush/wire/frame.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace sidehush {
namespace {

struct ListedGroup {
  detail::OrderedKey key;
  const std::uint64_t* cells = nullptr;
};

using GroupList = std::vector<ListedGroup, detail::ResidentAllocator<ListedGroup>>;

}  // namespace

class Leaf::Accumulator {
 public:
  Accumulator(QueryPlan plan, std::uint32_t index, RandomSource& source)
      : owner_(std::move(plan)),
        plan_(&owner_.calibration()),
        index_(index),
        source_(&source),
        table_(plan_->table, source),
        rows_(*plan_) {
    detail::fault_in_stack();
  }

  WriteResult add(std::span<const std::string_view> keys, std::span<const std::int64_t> values) {
    require_whole_rows(keys.size(), values.size());
    plan_->require_room_for(inputs_ + 1);
    const Refusal refusal = rows_.pack(keys);
    const WriteResult result = table_.contribute(
        rows_.keys(), [this](std::size_t row, auto cells) { rows_.locate(row, cells); });
    rows_.add_to_groups(values);
    ++inputs_;
    return {result.resized, result.arena_resized, refusal};
  }

  [[nodiscard]] std::vector<std::string> messages(const std::optional<SealingKey>& key) const {
    detail::fault_in_stack();
    const GroupList groups = groups_in_order();
    const std::uint32_t parts = plan_->query.parts;
    std::vector<std::string> messages;
    messages.reserve(parts);
    auto first = groups.begin();
    for (std::uint32_t part = 0; part < parts; ++part) {
      const auto last = std::partition_point(
          first, groups.end(), [&](const auto& group) { return group.key.part(parts) == part; });
      messages.push_back(padded_message({first, last}));
      address(messages.back(), part, key);
      first = last;
    }
    return messages;
  }

 private:
  void require_whole_rows(std::size_t keys, std::size_t values) const {
    const std::size_t width = plan_->schema.keys.size();
    const std::size_t rows = keys == width ? 1 : keys / width;  // One row needs no division.
    if (keys != rows * width || values != rows * plan_->bounds.size()) {
      throw std::logic_error("every row needs one key for each key column, and one value a sum");
    }
  }

  /// The list has room for the table's capacity, which the resize bits have already shown.
  [[nodiscard]] GroupList groups_in_order() const {
    GroupList groups;
    groups.reserve(table_.capacity());
    for (const auto [key, cells] : table_) {
      groups.push_back({detail::OrderedKey(key), cells.data()});
    }
    std::sort(groups.begin(), groups.end(),
              [](const ListedGroup& a, const ListedGroup& b) { return a.key < b.key; });
    return groups;
  }

  [[nodiscard]] std::string padded_message(std::span<const ListedGroup> groups) const {
    const auto view = [width = plan_->table.options().row_width](const ListedGroup& group) {
      return detail::view_group(group.key.packed, {group.cells, width});
    };
    detail::StateWriter writer(plan_->schema, inputs_);
    for (const ListedGroup& group : groups) writer.measure(view(group));
    const std::uint64_t length = detail::kEnvelopeBytes + writer.length() +
                                 plan_->padder.draw(*source_) + kFrameTrailerBytes;
    if (length > detail::kMaxMessageBytes) {
      throw std::invalid_argument("a message would be over 2 GiB: use more leaves or more parts");
    }
    std::string message(length, '\0');
    const std::span frame = std::span(message).subspan(detail::kEnvelopeBytes);
    writer.begin(frame);
    for (const ListedGroup& group : groups) writer.write(view(group));
    pad_frame(frame, writer.length());
    return message;
  }

  void address(std::string& message, std::uint32_t part,
               const std::optional<SealingKey>& key) const {
    const detail::Address address{plan_->digest, index_, part};
    if (key) {
      detail::NonceSeed seed{};
      source_->fill(seed);
      detail::seal_envelope(message, address, *key, seed);
    } else {
      detail::close_envelope(message, address);
    }
  }

  QueryPlan owner_;
  const detail::Calibration* plan_;
  std::uint32_t index_;
  RandomSource* source_;
  detail::GroupTable table_;
  detail::BoundedRows rows_;
  std::uint64_t inputs_ = 0;
};

Leaf::Leaf(QueryPlan plan, std::uint32_t index, RandomSource& source) {
  if (index >= plan.query().leaves) {
    throw std::invalid_argument(fmt::format("there is no leaf {}: the query's leaves are 0 to {}",
                                            index, plan.query().leaves - 1));
  }
  accumulator_ = std::make_unique<Accumulator>(std::move(plan), index, source);
}

Leaf::Leaf(Leaf&& other) noexcept = default;
Leaf& Leaf::operator=(Leaf&& other) noexcept = default;
Leaf::~Leaf() = default;

WriteResult Leaf::add(std::span<const std::string_view> keys,
                      std::span<const std::int64_t> values) {
  if (!accumulator_) throw std::logic_error("the leaf has finished");
  return accumulator_->add(keys, values);
}

std::vector<std::string> Leaf::finish(const std::optional<SealingKey>& key) {
  if (!accumulator_) throw std::logic_error("the leaf has finished");
  return std::exchange(accumulator_, nullptr)->messages(key);
}

std::string bare_frame(std::string message) {
  (void)detail::open_envelope(message, std::nullopt);
  message.erase(0, detail::kEnvelopeBytes);
  return message;
}

}  // namespace sidehush
