#include <sidehush/audit/detail/split.hpp>

#include <sodium.h>

#include <array>
#include <random>
#include <stdexcept>
#include <utility>

#include <boost/random/binomial_distribution.hpp>

namespace sidehush::detail {
namespace {

constexpr double kSearchShare = 0.4;

/// Coins from the seed alone would treat an outcome's count the same way in every log, and so be
/// unlucky for some mechanism every time. Hashing the rows in gives each log coins of its own.
std::mt19937_64 coins_for(const Rows& rows, std::string_view input, std::uint64_t seed) {
  if (sodium_init() < 0) {
    throw std::runtime_error("libsodium could not be initialised");
  }
  std::array<std::uint32_t, 8> digest{};
  crypto_generichash_state state;
  crypto_generichash_init(&state, nullptr, 0, sizeof digest);
  const auto absorb = [&state](const void* bytes, std::size_t size) {
    crypto_generichash_update(&state, static_cast<const unsigned char*>(bytes), size);
  };
  const std::array<std::uint64_t, 2> head{seed, input.size()};
  absorb(head.data(), sizeof head);
  absorb(input.data(), input.size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::uint64_t count = rows.count(index);
    absorb(&count, sizeof count);
    absorb(rows.row(index).data(), rows.row(index).size_bytes());
  }
  crypto_generichash_final(&state, reinterpret_cast<unsigned char*>(digest.data()), sizeof digest);
  std::seed_seq seeds(digest.begin(), digest.end());
  return std::mt19937_64(seeds);
}

/// Boost's binomial, unlike the standard one, is the same with every compiler.
std::uint64_t heads_in(std::uint64_t tosses, double share, std::mt19937_64& coins) {
  if (tosses == 1) {
    return static_cast<double>(coins()) < share * 0x1p64 ? 1 : 0;
  }
  const boost::random::binomial_distribution<std::int64_t> law(static_cast<std::int64_t>(tosses),
                                                               share);
  return static_cast<std::uint64_t>(law(coins));
}

/// The runs that come up heads, and the others.
std::pair<Rows, Rows> toss_rows(const Rows& rows, double share, std::mt19937_64& coins) {
  std::pair parts{Rows(rows.width()), Rows(rows.width())};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::uint64_t heads = heads_in(rows.count(index), share, coins);
    if (heads > 0) {
      parts.first.append(rows.row(index), heads);
    }
    if (heads < rows.count(index)) {
      parts.second.append(rows.row(index), rows.count(index) - heads);
    }
  }
  return parts;
}

Rows thinned(Rows rows, std::size_t most_distinct, std::mt19937_64& coins) {
  if (rows.size() <= most_distinct) {
    return rows;
  }
  const double share = static_cast<double>(most_distinct) / static_cast<double>(rows.size());
  return toss_rows(rows, share, coins).first;
}

}  // namespace

SplitRows split_rows(const Rows& rows, std::string_view input, std::uint64_t seed,
                     std::size_t most_distinct) {
  std::mt19937_64 coins = coins_for(rows, input, seed);
  std::mt19937_64 search_coins(coins());
  auto [search, test] = toss_rows(rows, kSearchShare, coins);
  auto [fit, tune] = toss_rows(search, 0.5, search_coins);
  return {.search = {.fit = thinned(std::move(fit), most_distinct, search_coins),
                     .tune = thinned(std::move(tune), most_distinct, search_coins)},
          .test = std::move(test)};
}

}  // namespace sidehush::detail
