#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// A row in a RowStore: this header, the client's id, the packed key, then the values.
struct StoredRow {
  std::uint64_t client_hash;
  std::uint32_t client_length;
  std::uint32_t key_length;

  [[nodiscard]] std::string_view client() const { return {tail(), client_length}; }
  /// Empty if the row was skipped, and stands for its client alone.
  [[nodiscard]] std::string_view packed_key() const { return {tail() + client_length, key_length}; }
  [[nodiscard]] std::int64_t value(std::size_t sum) const {
    std::int64_t number = 0;
    std::memcpy(&number, tail() + client_length + key_length + sum * sizeof number, sizeof number);
    return number;
  }

 private:
  [[nodiscard]] const char* tail() const { return reinterpret_cast<const char*>(this + 1); }
};

/// Rows, in buckets by the top bits of their client's hash, so that a bucket sorts in the cache.
class RowStore {
 public:
  static constexpr std::uint32_t kBuckets = 1024;

  explicit RowStore(std::size_t sums) : sums_(sums) {}

  void add(std::uint64_t client_hash, std::string_view client, std::string_view packed_key,
           std::span<const std::optional<std::int64_t>> values);
  /// Leaves `other` fit only to be destroyed.
  void merge(RowStore& other);

  /// Sets `rows` to those of one bucket, in order of hash, client and key.
  void sort_bucket(std::uint32_t bucket, std::vector<const StoredRow*>& rows) const;

 private:
  struct Bucket {
    /// The rows of each block but the last, which is described by the next three.
    std::vector<std::span<const char>> full_blocks;
    char* start = nullptr;
    std::size_t used = 0;
    std::size_t size = 0;
    std::size_t rows = 0;

    void close_block();
  };
  struct FreeSlab {
    void operator()(char* slab) const;
  };

  void open_block(Bucket& bucket, std::size_t bytes);
  [[nodiscard]] std::size_t stored_size(std::size_t text_bytes) const;
  template <typename Visit>
  void for_each_row(const Bucket& bucket, Visit visit) const;

  std::size_t sums_;
  std::array<Bucket, kBuckets> buckets_;
  /// Blocks are cut from these.
  std::vector<std::unique_ptr<char, FreeSlab>> slabs_;
  std::span<char> uncut_;
};

}  // namespace sidehush::detail
