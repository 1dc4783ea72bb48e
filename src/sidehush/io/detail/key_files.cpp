#include <sidehush/io/detail/key_files.hpp>

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace sidehush::detail {
namespace {

constexpr std::size_t kMostTracedKeys = 100'000'000;

using KeyNumbers = absl::flat_hash_map<std::string, std::uint32_t>;

std::vector<std::uint32_t> read_key_file(const std::string& path, const TextOptions& options,
                                         KeyNumbers& numbers) {
  LineReader lines(path, options);
  std::vector<std::uint32_t> keys;
  while (const std::optional<std::string_view> line = lines.next()) {
    if (line->find_first_not_of(" \t") == std::string_view::npos) continue;
    if (keys.size() == kMostTracedKeys) {
      throw InputError(path, lines.line(), "there are more than 100 million keys");
    }
    const auto next_number = static_cast<std::uint32_t>(numbers.size());
    keys.push_back(numbers.try_emplace(std::string(*line), next_number).first->second);
  }
  if (keys.empty()) throw InputError(path, 0, "there are no keys: write one a line");
  return keys;
}

}  // namespace

bool KeyStreams::are_neighbours() const {
  if (a.size() != b.size()) return false;
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  return in_a == a.end() || std::equal(in_a + 1, a.end(), in_b + 1);
}

KeyStreams read_key_files(const std::string& path_a, const std::string& path_b,
                          const TextOptions& options) {
  KeyNumbers numbers;
  return {read_key_file(path_a, options, numbers), read_key_file(path_b, options, numbers)};
}

}  // namespace sidehush::detail
