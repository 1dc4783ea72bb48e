#include <sidehush/audit/detail/rows.hpp>

#include <algorithm>
#include <stdexcept>

#include <absl/hash/hash.h>

#include <sidehush/audit/detail/cells.hpp>

namespace sidehush::detail {

std::size_t RowCounter::slot_of(Row row) const {
  std::size_t hash = 0;
  for (const double cell : row) {
    // Small whole numbers differ only in their top bits, which the rotation brings down.
    hash = absl::Hash<std::uint64_t>{}(hash ^ std::rotl(bits_of(cell), 32));
  }
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = hash & mask;
  while (slots_[slot] != kFree &&
         !std::ranges::equal(row, rows_.row(slots_[slot]), {}, bits_of, bits_of)) {
    slot = (slot + 1) & mask;
  }
  return slot;
}

std::size_t RowCounter::add(Row row, std::uint64_t count) {
  std::uint32_t& slot = slots_[slot_of(row)];
  if (slot != kFree) {
    rows_.increase(slot, count);
    return slot;
  }
  const std::size_t position = rows_.size();
  if (position == kFree) {
    throw std::invalid_argument("an input has more than 4294967295 distinct rows");
  }
  rows_.append(row, count);
  slot = static_cast<std::uint32_t>(position);
  if (2 * rows_.size() > slots_.size()) {
    grow();
  }
  return position;
}

std::optional<std::size_t> RowCounter::find(Row row) const {
  const std::uint32_t position = slots_[slot_of(row)];
  return position == kFree ? std::nullopt : std::optional<std::size_t>(position);
}

void RowCounter::grow() {
  slots_.assign(2 * slots_.size(), kFree);
  for (std::size_t position = 0; position < rows_.size(); ++position) {
    slots_[slot_of(rows_.row(position))] = static_cast<std::uint32_t>(position);
  }
}

}  // namespace sidehush::detail
