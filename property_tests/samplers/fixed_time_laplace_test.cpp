#include <catch2/catch.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
// After Catch2, which it builds on.
#include <rapidcheck/catch.h>

#include "fixed_time_tapes.hpp"
#include "generators.hpp"

namespace sidehush::test {
namespace {

mpz_class value_on(const FixedTimeLaplace& sampler, const TapeBits& bits) {
  ScriptedTape tape = bits.play();
  mpz_class value = sampler.draw_big(tape);
  if (tape.bits_read() != bits.bits.size()) throw std::logic_error("bits were left on the tape");
  return value;
}

/// Replays prepared words, much faster than a `ScriptedTape`, and throws on a second read.
class OneRead final : public RandomSource {
 public:
  explicit OneRead(const CoinTape& tape) : tape_(&tape) {}

  void fill(std::span<std::uint8_t> bytes) override {
    if (tape_ == nullptr) throw TapeExhausted();
    std::ranges::fill(bytes, 0);
    for (std::size_t i = 0; i < tape_->prefixes.size(); ++i) {
      const mpz_class word = 2 * tape_->prefixes[i];
      mpz_export(bytes.subspan(16 * i, 16).data(), nullptr, 1, 16, 1, 0, word.get_mpz_t());
    }
    tape_ = nullptr;
  }

 private:
  const CoinTape* tape_;
};

/// The probability that the coin at `place` is 1, to 2^-127, found from outside by bisection on
/// its prefix. A coin that does not change the value counts as never 1.
mpq_class measure_coin(const FixedTimeLaplace& sampler, const mpq_class& scale, std::size_t place) {
  CoinTape tape(scale, 0);
  const auto value_at = [&](const mpz_class& prefix) {
    tape.prefixes[place] = prefix;
    OneRead source(tape);
    return sampler.draw_big(source);
  };
  const mpz_class when_zero = value_at(CoinTape::showing(false));
  mpz_class threshold = 0;
  try {
    for (unsigned long bit = 127; bit-- > 0;) {
      if (value_at(threshold + two_to(bit)) != when_zero) threshold += two_to(bit);
    }
  } catch (const TapeExhausted&) {
    threshold = tape.prefixes[place];  // Only a tie reads on.
  }
  return mpq_class(threshold) >> 127;
}

/// The sampler's whole law, short of ties: every combination of its coins, with its weight.
std::map<mpz_class, mpq_class> law_of_coins(const FixedTimeLaplace& sampler,
                                            const mpq_class& scale) {
  const CoinTape layout(scale, 0);
  const mpq_class nonzero = measure_coin(sampler, scale, 0);
  std::vector<mpq_class> weights{1};
  for (std::size_t digit = 0; digit < layout.digits(); ++digit) {
    const mpq_class one = measure_coin(sampler, scale, layout.place_of(digit));
    for (std::size_t g = 0; g < std::size_t{1} << digit; ++g) {
      weights.emplace_back(weights[g] * one);
      weights[g] *= 1 - one;
    }
  }
  std::map<mpz_class, mpq_class> law;
  for (std::size_t g = 0; g < weights.size(); ++g) {
    if (weights[g] == 0) continue;
    for (const bool negative : {false, true}) {
      CoinTape tape(scale, g, negative);
      law[value_on(sampler, tape.bits())] += weights[g] * nonzero / 2;
      tape.prefixes[0] = CoinTape::showing(false);
      law[value_on(sampler, tape.bits())] += weights[g] * (1 - nonzero) / 2;
    }
  }
  return law;
}

void check_coins(const FixedTimeLaplace& sampler, const mpq_class& scale,
                 const SymmetricLaw& exact) {
  for (const auto& [value, mass] : law_of_coins(sampler, scale)) {
    CAPTURE(scale, value);
    CHECK(is_within(mass, exact.mass(value), 120));
  }
}

TEST_CASE("all combinations of the coins add up to the exact law",
          "[FIXED-TIME-EXACT][exhaustive]") {
  const mpq_class scale(GENERATE("1/7", "1", "2"));
  check_coins(FixedTimeLaplace(scale), scale, discrete_law(scale));
  check_coins(FixedTimeLaplace::rounded(scale), scale, rounded_law(scale));
  for (const long bound : {0, 1, 4, 9}) {
    CAPTURE(bound);
    check_coins(FixedTimeLaplace::truncated(scale, bound), scale, truncated_law(scale, bound));
  }
}

TEST_CASE("the coins are right at any scale and bound", "[FIXED-TIME-EXACT][SAMPLER-PARTS]") {
  rc::prop("their probabilities, and the value that they spell", [] {
    const mpq_class scale = pick_scale();
    RC_PRE(scale > mpq_class(1, 50));
    const mpz_class bound = pick_magnitude(pick_scale());
    const FixedTimeLaplace discrete(scale);
    const FixedTimeLaplace truncated = FixedTimeLaplace::truncated(scale, bound);
    RC_ASSERT(is_within(1 - measure_coin(discrete, scale, 0), discrete_law(scale).mass(0), 126));
    RC_ASSERT(
        is_within(1 - measure_coin(truncated, scale, 0), truncated_law(scale, bound).mass(0), 126));

    const mpz_class geometric = pick_magnitude(scale) - 1;
    const CoinTape tape(scale, geometric, true);
    RC_ASSERT(value_on(discrete, tape.bits()) == -(1 + geometric));
    RC_ASSERT(value_on(truncated, tape.bits()) == -(1 + geometric % bound));

    const auto digit = static_cast<std::size_t>(pick_between(0, static_cast<long>(tape.digits())));
    const Enclosure q = exp_minus(two_to(digit) / scale);
    RC_ASSERT(is_within(measure_coin(discrete, scale, tape.place_of(digit)), q / (1 + q), 126));
  });
}

TEST_CASE("a coin's tie is settled by further bits", "[FIXED-TIME-EXACT][SAMPLER-PARTS]") {
  const FixedTimeLaplace sampler(2);
  const unsigned long more = GENERATE(112U, 336U);
  const long side = GENERATE(-1, 1);
  const auto value_beside = [&](std::size_t place, const Enclosure& probability) {
    const mpz_class uniform = scaled_floor(probability, 127 + more) + side;
    CoinTape tape(2, 16);
    tape.prefixes[place] = uniform >> more;
    return value_on(sampler, tape.bits().add(uniform, more));
  };
  CHECK(value_beside(0, 1 - discrete_law(2).mass(0)) == (side < 0 ? 17 : 0));
  const Enclosure q = exp_minus(1);
  CHECK(value_beside(CoinTape(2, 0).place_of(1), q / (1 + q)) == (side < 0 ? 19 : 17));
}

TEST_CASE("the fixed-time sampler's tail is not cut off", "[FIXED-TIME-EXACT]") {
  CHECK(value_on(FixedTimeLaplace(2), CoinTape(2, 44).bits()) == 45);

  // At scale 2 the high part counts in units of 256, and passes j with probability e^(−128(j + 1)).
  const auto [high, more] = GENERATE(table<long, unsigned long>({{0, 112}, {1, 336}, {3, 672}}));
  CoinTape tape(2, 44, true);
  tape.prefixes[1] = 0;
  const TapeBits bits =
      tape.bits().add(scaled_floor(exp_minus(128 * (high + 1)), 127 + more) + 1, more);
  const long geometric = 256 * high + 44;
  CHECK(value_on(FixedTimeLaplace(2), bits) == -(1 + geometric));
  CHECK(value_on(FixedTimeLaplace::truncated(2, 3), bits) == -(1 + geometric % 3));
  CHECK(value_on(FixedTimeLaplace::truncated(2, 1000), bits) == -(1 + geometric));
}

TEST_CASE("0 and 20 take the same single read of the source", "[FIXED-TIME-TRACE]") {
  const FixedTimeLaplace sampler(2);
  const CoinTape twenty(2, 19);
  CoinTape zero = twenty;
  zero.prefixes[0] = CoinTape::showing(false);
  CHECK(value_on(sampler, zero.bits()) == 0);
  CHECK(value_on(sampler, twenty.bits()) == 20);
  OneRead source(twenty);
  CHECK(sampler.draw(source) == 20);
}

}  // namespace
}  // namespace sidehush::test
