#include <sidehush/aggregation/detail/group_merge.hpp>

#include <algorithm>
#include <functional>

namespace sidehush::detail {

GroupMerge::GroupMerge(const StateSchema& schema, std::span<StateReader> readers)
    : key_bytes_(max_packed_length(schema), '\0'), totals_(schema.sums.size()) {
  heap_.reserve(readers.size());
  for (StateReader& reader : readers) advance(reader);
}

void GroupMerge::advance(StateReader& reader) {
  if (!reader.next()) return;
  heap_.push_back({OrderedKey(reader.group().packed_key), &reader});
  std::ranges::push_heap(heap_, std::greater{}, &Head::key);
}

bool GroupMerge::next() {
  if (heap_.empty()) return false;
  key_ = heap_.front().key;
  key_.packed = {key_bytes_.data(), key_.packed.copy(key_bytes_.data(), key_bytes_.size())};
  std::ranges::fill(totals_, 0);
  counter_ = 0;
  while (!heap_.empty() && heap_.front().key == key_) {
    StateReader& reader = *heap_.front().reader;
    std::ranges::pop_heap(heap_, std::greater{}, &Head::key);
    heap_.pop_back();
    std::ranges::transform(totals_, reader.group().totals, totals_.begin(), std::plus{});
    counter_ += reader.group().counter;
    advance(reader);
  }
  return true;
}

}  // namespace sidehush::detail
