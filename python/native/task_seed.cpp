#include "task_seed.hpp"

#include <sidehush/aggregation/detail/calibration.hpp>

#include <fmt/core.h>
#include <sodium.h>

#include <algorithm>
#include <stdexcept>

namespace sidehush::python {
namespace {

const unsigned char* unsigned_data(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

/// Keyed BLAKE2b. Each use starts `message` with a word of its own.
SeededRandom::Key derive_key(std::string_view key, std::string_view message) {
  SeededRandom::Key derived{};
  if (key.size() != derived.size()) throw std::logic_error("a job's secret has 32 bytes");
  if (sodium_init() < 0) throw std::runtime_error("libsodium did not start");
  crypto_generichash(derived.data(), derived.size(), unsigned_data(message), message.size(),
                     unsigned_data(key), key.size());
  return derived;
}

template <typename Bytes>
std::string_view key_bytes(const Bytes& key) {
  return bytes_of(std::span<const std::uint8_t>(key));
}

}  // namespace

SealingKey sealing_key_of(std::string_view secret) { return {derive_key(secret, "seal")}; }

TaskSeed::TaskSeed(std::string_view secret, const QueryPlan& plan, std::string_view role,
                   std::uint32_t index)
    : task_key_(derive_key(
          secret, fmt::format("{} {} {}", role, index, key_bytes(plan.calibration().digest)))),
      item_key_(derive_key(secret, "items")) {}

void TaskSeed::add(std::span<const std::string_view> fields) {
  item_.clear();
  for (const std::string_view field : fields) {
    const std::uint64_t length = field.size();
    item_.append(bytes_of(std::span(&length, 1))).append(field);
  }
  static_assert(sizeof item_hashes_[0] == crypto_shorthash_siphashx24_BYTES);
  crypto_shorthash_siphashx24(reinterpret_cast<unsigned char*>(&item_hashes_.emplace_back()),
                              unsigned_data(item_), item_.size(), item_key_.data());
}

SeededRandom TaskSeed::source() {
  std::ranges::sort(item_hashes_);
  return SeededRandom(derive_key(key_bytes(task_key_), bytes_of(std::span(item_hashes_))));
}

}  // namespace sidehush::python
