#include <sidehush/samplers/detail/keystream.hpp>

#include <algorithm>
#include <stdexcept>

#include <openssl/crypto.h>
#include <openssl/evp.h>

namespace sidehush::detail {
namespace {

void require_cipher(bool succeeded) {
  if (!succeeded) {
    throw std::runtime_error("no random bytes: OpenSSL could not run AES-256-CTR");
  }
}

}  // namespace

Keystream::Keystream(const SeededRandom::Key& key, std::uint64_t stream)
    : cipher_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free) {
  require_cipher(cipher_ != nullptr);
  require_cipher(EVP_EncryptInit_ex(cipher_.get(), EVP_aes_256_ctr(), nullptr, nullptr, nullptr) ==
                 1);
  restart(key, stream);
}

Keystream::~Keystream() { OPENSSL_cleanse(buffer_.data(), buffer_.size()); }

void Keystream::restart(const SeededRandom::Key& key, std::uint64_t stream) {
  used_ = kBufferBytes;
  spare_bits_ = 0;
  std::array<std::uint8_t, 16> counter{};
  for (std::size_t i = 0; i < 8; ++i) {
    counter.at(7 - i) = static_cast<std::uint8_t>(stream >> (8 * i));
  }
  require_cipher(EVP_EncryptInit_ex(cipher_.get(), nullptr, nullptr, key.data(), counter.data()) ==
                 1);
  // Refilling now brings in the cipher's code pages, so that later reads cause no page fault.
  refill();
}

void Keystream::fill(std::span<std::uint8_t> bytes) {
  while (!bytes.empty()) {
    if (used_ == kBufferBytes) {
      refill();
    }
    const std::size_t count = std::min(bytes.size(), kBufferBytes - used_);
    std::ranges::copy(std::span(buffer_).subspan(used_, count), bytes.begin());
    used_ += count;
    bytes = bytes.subspan(count);
  }
}

void Keystream::refill() {
  static constexpr std::array<std::uint8_t, kBufferBytes> kZeros{};
  constexpr int kWanted = kBufferBytes;
  int written = 0;
  const int status =
      EVP_EncryptUpdate(cipher_.get(), buffer_.data(), &written, kZeros.data(), kWanted);
  require_cipher(status == 1 && written == kWanted);
  used_ = 0;
}

}  // namespace sidehush::detail
