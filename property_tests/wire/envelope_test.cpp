#include <sidehush/wire/detail/envelope.hpp>

#include <catch2/catch.hpp>

#include <algorithm>
#include <string>

namespace sidehush::detail {
namespace {

constexpr SealingKey kTestKey{{1, 2, 3}};

std::string enveloped(std::string_view frame, const std::optional<SealingKey>& key) {
  std::string message = std::string(kEnvelopeBytes, '\0').append(frame);
  const Address address{digest_of("a query"), 7, 3};
  if (key) {
    seal_envelope(message, address, *key, NonceSeed{});
  } else {
    close_envelope(message, address);
  }
  return message;
}

bool opens(std::string message, const std::optional<SealingKey>& key) {
  try {
    (void)open_envelope(message, key);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

}  // namespace

TEST_CASE("an envelope notices every changed bit and every cut",
          "[ENVELOPE-FORMAT][ENVELOPE-SEAL][exhaustive]") {
  const auto key = GENERATE(std::optional<SealingKey>(), std::optional(kTestKey));
  std::string message = enveloped("the frame", key);
  for (std::size_t bit = 0; bit < 8 * message.size(); ++bit) {
    std::string changed = message;
    changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ (1 << (bit % 8)));
    CHECK_FALSE(opens(changed, key));
    CHECK_FALSE(opens(message.substr(0, bit / 8), key));
  }
  CHECK_FALSE(opens(message + "a", key));
  const Address address = open_envelope(message, key);
  CHECK((address.query == digest_of("a query") && address.leaf == 7 && address.part == 3));
  CHECK(message.substr(kEnvelopeBytes) == "the frame");
}

TEST_CASE("an unsealed envelope has no nonce, even under a right checksum", "[ENVELOPE-FORMAT]") {
  const char first_of_nonce = GENERATE('\0', '\1');
  std::string message = enveloped("the frame", std::nullopt);
  message[32] = first_of_nonce;
  const Digest checksum = digest_of(message.substr(0, 56) + "the frame");
  std::ranges::copy(checksum, message.begin() + 56);
  CHECK(opens(message, std::nullopt) == (first_of_nonce == '\0'));
}

TEST_CASE("a seal hides the frame and needs its key", "[ENVELOPE-SEAL]") {
  const std::string sealed = enveloped("the frame", kTestKey);
  CHECK(sealed.find("frame") == std::string::npos);
  CHECK_FALSE(opens(sealed, SealingKey{}));
  CHECK_FALSE(opens(sealed, std::nullopt));
  CHECK_FALSE(opens(enveloped("the frame", std::nullopt), kTestKey));
}

TEST_CASE("a repeated seed repeats a nonce only with the message", "[ENVELOPE-SEAL]") {
  const auto nonce = [](std::string_view frame) {
    return enveloped(frame, kTestKey).substr(32, 24);
  };
  CHECK(nonce("one frame") == nonce("one frame"));
  CHECK(nonce("one frame") != nonce("two frame"));
}

}  // namespace sidehush::detail
