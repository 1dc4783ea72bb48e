#include <sidehush/aggregation/detail/group_order.hpp>
#include <sidehush/aggregation/detail/row_store.hpp>

#include <algorithm>
#include <iterator>
#include <new>
#include <numeric>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::size_t kFirstBlockBytes = 512;
constexpr std::size_t kLargestBlockBytes = std::size_t{1} << 16U;

bool row_precedes(const StoredRow* a, const StoredRow* b) {
  if (a->client_hash != b->client_hash) return a->client_hash < b->client_hash;
  if (a->client_length != b->client_length) return a->client_length < b->client_length;
  // The key follows the id, so with ids of one length a single comparison orders both.
  const auto text = [](const StoredRow* row) {
    return std::string_view(row->client().data(), row->client_length + row->key_length);
  };
  return text(a) < text(b);
}

}  // namespace

std::size_t RowStore::stored_size(std::size_t text_bytes) const {
  const std::size_t size = sizeof(StoredRow) + text_bytes + sums_ * sizeof(std::int64_t);
  return (size + alignof(StoredRow) - 1) / alignof(StoredRow) * alignof(StoredRow);
}

void RowStore::add(std::uint64_t client_hash, std::string_view client, std::string_view packed_key,
                   std::span<const std::optional<std::int64_t>> values) {
  Bucket& bucket = buckets_[range_of(client_hash, kBuckets)];
  std::vector<Block>& blocks = bucket.blocks;
  const std::size_t size = stored_size(client.size() + packed_key.size());
  if (blocks.empty() || blocks.back().size - blocks.back().used < size) {
    const std::size_t usual = blocks.empty() ? kFirstBlockBytes : 2 * blocks.back().size;
    const std::size_t bytes = std::max(size, std::min(usual, kLargestBlockBytes));
    // NOLINTNEXTLINE(modernize-avoid-c-arrays)
    blocks.push_back({std::make_unique_for_overwrite<char[]>(bytes), bytes});
  }
  char* out = blocks.back().bytes.get() + blocks.back().used;
  blocks.back().used += size;
  ++bucket.rows;
  new (out) StoredRow{client_hash, static_cast<std::uint32_t>(client.size()),
                      static_cast<std::uint32_t>(packed_key.size())};
  out = std::copy(client.begin(), client.end(), out + sizeof(StoredRow));
  out = std::copy(packed_key.begin(), packed_key.end(), out);
  for (const std::optional<std::int64_t>& value : values) {
    const std::int64_t number = value.value_or(0);
    std::memcpy(out, &number, sizeof number);
    out += sizeof number;
  }
}

void RowStore::merge(RowStore& other) {
  for (std::uint32_t bucket = 0; bucket < kBuckets; ++bucket) {
    Bucket taken = std::exchange(other.buckets_[bucket], {});
    std::ranges::move(taken.blocks, std::back_inserter(buckets_[bucket].blocks));
    buckets_[bucket].rows += taken.rows;
  }
}

template <typename Visit>
void RowStore::for_each_row(const Bucket& bucket, Visit visit) const {
  for (const Block& block : bucket.blocks) {
    for (std::size_t offset = 0; offset < block.used;) {
      const auto* row = std::launder(reinterpret_cast<const StoredRow*>(&block.bytes[offset]));
      visit(row);
      offset += stored_size(std::size_t{row->client_length} + row->key_length);
    }
  }
}

/// A counting sort on the next bits of the hash leaves little but each client's own rows to
/// compare.
void RowStore::sort_bucket(std::uint32_t bucket, std::vector<const StoredRow*>& rows) const {
  const Bucket& stored = buckets_[bucket];
  const auto slots = static_cast<std::uint32_t>(std::min<std::size_t>(stored.rows, 1U << 24U));
  const auto slot_of = [&](const StoredRow* row) {
    return range_of(row->client_hash * kBuckets, slots);
  };
  std::vector<std::size_t> next(slots + 1);
  for_each_row(stored, [&](const StoredRow* row) { ++next[slot_of(row) + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  rows.resize(stored.rows);
  for_each_row(stored, [&](const StoredRow* row) { rows[next[slot_of(row)]++] = row; });
  std::size_t start = 0;
  for (const std::size_t end : next) {
    if (end - start > 1) {
      std::sort(&rows[start], &rows[start] + (end - start),
                [](const StoredRow* a, const StoredRow* b) { return row_precedes(a, b); });
    }
    start = end;
  }
}

}  // namespace sidehush::detail
