#pragma once

#include <sodium/crypto_hash_sha256.h>

#include <string>
#include <string_view>

namespace sidehush::detail {

class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// The digest of what was added so far.
  [[nodiscard]] std::string hex() const;

 private:
  crypto_hash_sha256_state state_{};
};

}  // namespace sidehush::detail
