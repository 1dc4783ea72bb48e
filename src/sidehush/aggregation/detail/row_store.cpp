#include <sidehush/aggregation/detail/group_order.hpp>
#include <sidehush/aggregation/detail/row_store.hpp>
#include <sidehush/wire/detail/group_view.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <iterator>
#include <new>
#include <numeric>

namespace sidehush::detail {
namespace {

constexpr std::size_t kCacheLineBytes = 64;
constexpr std::size_t kRowBlockBytes = 4096 + kCacheLineBytes;  // Off the cache's own stride.
constexpr std::size_t kHugePageBytes = std::size_t{1} << 21U;

bool row_precedes(const StoredRow* a, const StoredRow* b) {
  if (a->client_hash != b->client_hash) return a->client_hash < b->client_hash;
  if (a->client_length != b->client_length) return a->client_length < b->client_length;
  // The key follows the id, so with ids of one length a single comparison orders both.
  const auto text = [](const StoredRow* row) {
    const char* const start = row->client().data();
    return std::string_view(start, row->client_length + row->key_length);
  };
  return text(a) < text(b);
}

}  // namespace

void RowStore::FreeSlab::operator()(char* slab) const {
  ::operator delete(slab, std::align_val_t{kHugePageBytes});
}

void RowStore::Bucket::close_block() {
  if (used > 0) full_blocks.emplace_back(start, used);
  used = size = 0;
}

void RowStore::open_block(Bucket& bucket, std::size_t bytes) {
  if (uncut_.size() < bytes) {
    const std::size_t size = std::max(bytes, 4 * kHugePageBytes);
    std::unique_ptr<char, FreeSlab> slab(
        static_cast<char*>(::operator new(size, std::align_val_t{kHugePageBytes})));
    // Scattered writes to a large table would otherwise spend their time on page faults and walks.
    if (!slabs_.empty()) madvise(slab.get(), size, MADV_HUGEPAGE);
    uncut_ = {slabs_.emplace_back(std::move(slab)).get(), size};
  }
  bucket.close_block();
  bucket.start = uncut_.data();
  bucket.size = bytes;
  uncut_ = uncut_.subspan(bytes);
}

std::size_t RowStore::stored_size(std::size_t text_bytes) const {
  const std::size_t size = sizeof(StoredRow) + text_bytes + sums_ * sizeof(std::int64_t);
  return (size + alignof(StoredRow) - 1) / alignof(StoredRow) * alignof(StoredRow);
}

void RowStore::add(std::uint64_t client_hash, std::string_view client, std::string_view packed_key,
                   std::span<const std::optional<std::int64_t>> values) {
  Bucket& bucket = buckets_[range_of(client_hash, kBuckets)];
  const std::size_t size = stored_size(client.size() + packed_key.size());
  if (bucket.size - bucket.used < size) open_block(bucket, std::max(size, kRowBlockBytes));
  char* out = bucket.start + bucket.used;
  bucket.used += size;
  ++bucket.rows;
  __builtin_prefetch(bucket.start + std::min(bucket.used + kCacheLineBytes, bucket.size), 1);
  new (out) StoredRow{client_hash, static_cast<std::uint32_t>(client.size()),
                      static_cast<std::uint32_t>(packed_key.size())};
  out = copy_short(out + sizeof(StoredRow), client);
  out = copy_short(out, packed_key);
  for (const std::optional<std::int64_t>& value : values) {
    const std::int64_t number = value.value_or(0);
    std::memcpy(out, &number, sizeof number);
    out += sizeof number;
  }
}

void RowStore::merge(RowStore& other) {
  std::ranges::move(other.slabs_, std::back_inserter(slabs_));
  for (std::uint32_t bucket = 0; bucket < kBuckets; ++bucket) {
    Bucket& taken = other.buckets_[bucket];
    taken.close_block();
    std::ranges::copy(taken.full_blocks, std::back_inserter(buckets_[bucket].full_blocks));
    buckets_[bucket].rows += taken.rows;
  }
}

template <typename Visit>
void RowStore::for_each_row(const Bucket& bucket, Visit visit) const {
  const auto walk = [&](std::span<const char> block) {
    // A row's place follows from the one before, so the loads would otherwise wait in turn.
    for (std::size_t line = 0; line < block.size(); line += kCacheLineBytes) {
      __builtin_prefetch(&block[line]);
    }
    while (!block.empty()) {
      const auto* row = std::launder(reinterpret_cast<const StoredRow*>(block.data()));
      visit(row);
      block = block.subspan(stored_size(std::size_t{row->client_length} + row->key_length));
    }
  };
  for (const std::span<const char> block : bucket.full_blocks) walk(block);
  walk({bucket.start, bucket.used});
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
