#include <algorithm>
#include <catch2/catch.hpp>
#include <sidehush/samplers/detail/laplace_batch.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
// After Catch2, which it builds on.
#include <rapidcheck/catch.h>

#include "fast_tapes.hpp"
#include "generators.hpp"

namespace sidehush::test {
namespace {

using detail::InstructionSet;
using detail::LaplaceTables;
using detail::PartTable;

const PartTable& table_of(const LaplaceTables& tables, std::size_t part) {
  return part == 0 ? tables.top() : tables.digits()[part - 1];
}

/// floor(2^127 · Pr[part > j]) as the table stores it, for j ≥ −1.
mpz_class stored_floor(const PartTable& table, long j) {
  const auto thresholds = table.inversion().thresholds();
  if (j < 0) return two_to(127);
  if (j >= std::ssize(thresholds)) return 0;
  return detail::to_big(static_cast<detail::Int128>(thresholds[static_cast<std::size_t>(j)]));
}

/// The entry that the clause asks for, given a part's 15-bit floors.
long specified_entry(const std::vector<long>& floors, long prefix) {
  const auto least = std::ranges::lower_bound(floors, prefix, std::greater());
  return *least == prefix ? PartTable::kTie : least - floors.begin();
}

/// Seeded bytes, with a record of each read.
class RecordingSource final : public RandomSource {
 public:
  void fill(std::span<std::uint8_t> bytes) override {
    source_.fill(bytes);
    reads.emplace_back(bytes.begin(), bytes.end());
  }

  std::vector<std::vector<std::uint8_t>> reads;

 private:
  SeededRandom source_{1};
};

/// Sorts the reads of a batch of `count` values into the order in which `draw` would make them.
TapeBits in_draw_order(const LaplaceTables& tables, const RecordingSource& record,
                       std::size_t count) {
  std::vector<TapeBits> tapes(count);
  auto read = record.reads.begin();
  for (std::size_t first = 0; first < count; first += detail::kBlockValues) {
    for (std::size_t part = 0; part <= tables.digits().size(); ++part) {
      const std::vector<std::uint8_t>& words = *read++;
      for (std::size_t i = 0; i < words.size() / 2; ++i) {
        const unsigned word = 256U * words[2 * i] + words[2 * i + 1];
        tapes[first + i].add(word, 16);
        if (table_of(tables, part).entry(word / 2) != PartTable::kTie) continue;
        for (const std::uint8_t byte : *read++) tapes[first + i].add(byte, 8);
      }
    }
  }
  REQUIRE(read == record.reads.end());
  TapeBits all;
  for (const TapeBits& tape : tapes) all.add(tape);
  return all;
}

TEST_CASE("every table entry is the one that the exact law gives",
          "[FAST-SAMPLER-EXACT][SAMPLER-PARTS][exhaustive]") {
  const mpq_class scale(
      GENERATE("1/100000000000000000000", "2", "16", "16001/1000", "2048", "1000000/3"));
  const LaplaceTables tables(scale);
  const FastParts parts(scale);
  REQUIRE(tables.digits().size() + 1 == parts.size());
  for (std::size_t part = 0; part < parts.size(); ++part) {
    CAPTURE(scale, part);
    const PartTable& table = table_of(tables, part);
    std::vector<mpz_class> exact;
    std::vector<mpz_class> stored;
    std::vector<long> floors;
    for (long j = 0; exact.empty() || exact.back() != 0; ++j) {
      exact.push_back(scaled_floor(parts.survival(part, j), 127));
      stored.push_back(stored_floor(table, j));
      floors.push_back(mpz_class(exact.back() >> 112).get_si());
    }
    CHECK(stored == exact);
    int wrong = 0;
    int ties = 0;
    for (unsigned prefix = 0; prefix < 1U << 15U; ++prefix) {
      wrong += table.entry(prefix) == specified_entry(floors, prefix) ? 0 : 1;
      ties += table.entry(prefix) == PartTable::kTie ? 1 : 0;
    }
    CHECK(wrong == 0);
    CHECK(ties < (1 << 15) / 200);
  }
}

TEST_CASE("all 16-bit tapes bracket the discrete Laplace law", "[FAST-SAMPLER-EXACT][exhaustive]") {
  const mpq_class scale(GENERATE("1", "2", "31/2"));
  const FastLaplace sampler(scale);
  const Walk walk = walk_tapes(16, [&](RandomSource& tape) { return sampler.draw(tape); });
  CHECK(walk.undecided.get_d() < 0.005);
  for (long k = -200; k <= 200; ++k) CHECK(walk.brackets(k, discrete_law(scale).mass(k)));
}

TEST_CASE("the tables give each value its exact mass", "[FAST-SAMPLER-EXACT][SAMPLER-PARTS]") {
  rc::prop("to 2^-120, and a tape with those parts gives that value", [] {
    const mpq_class scale = pick_scale();
    const mpz_class magnitude = pick_magnitude(scale);
    const LaplaceTables tables(scale);
    const FastParts parts(scale);
    const std::vector<long> values = parts.split(magnitude);
    mpq_class mass(1, 2);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const PartTable& table = table_of(tables, part);
      mass *=
          mpq_class(stored_floor(table, values[part] - 1) - stored_floor(table, values[part])) >>
          127;
    }
    const SymmetricLaw law = discrete_law(scale);
    RC_ASSERT(is_within(mass, law.mass(magnitude), 120));
    RC_ASSERT(is_within(1 - (mpq_class(stored_floor(tables.top(), 0)) >> 127), law.mass(0), 120));

    if (scale < mpq_class(1, 100)) return;  // The tape would be thousands of bits long.
    const mpz_class value = *rc::gen::arbitrary<bool>() ? magnitude : mpz_class(-magnitude);
    ScriptedTape tape = parts.tape_of(value).play();
    RC_ASSERT(detail::to_big(tables.draw(tape)) == value);
  });
}

TEST_CASE("a tie is settled by as many further bits as it takes",
          "[FAST-SAMPLER-EXACT][SAMPLER-PARTS]") {
  const mpq_class scale(2000);
  const FastLaplace sampler(scale);
  const FastParts parts(scale);
  const unsigned long width = GENERATE(15U, 127U, 239U, 575U);
  const long j = GENERATE(1, 40);
  // U agrees with S(j) to the last of these bits, and is just below it or just above it.
  const long side = GENERATE(-1, 1);
  const long expected = side < 0 ? j + 1 : j;
  const auto beside_threshold = [&](std::size_t part) {
    return FastParts::part_tape(scaled_floor(parts.survival(part, j), width) + side, width, false);
  };
  CAPTURE(width, j, side);

  const TapeBits top_tie = beside_threshold(0).add(parts.tape_of_part(1, 5));
  ScriptedTape tape = top_tie.play();
  CHECK(sampler.draw(tape) == 128 * (expected - 1) + 5 + 1);
  CHECK(tape.bits_read() == top_tie.bits.size());

  const TapeBits digit_tie = parts.tape_of_part(0, 1, true).add(beside_threshold(1));
  tape = digit_tie.play();
  CHECK(sampler.draw(tape) == -(expected + 1));
  CHECK(tape.bits_read() == digit_tie.bits.size());
}

TEST_CASE("the fast sampler's tail is not cut off", "[FAST-SAMPLER-EXACT]") {
  const mpq_class beyond_44 = mpq_class(stored_floor(LaplaceTables(2).top(), 44)) >> 127;
  CHECK(beyond_44.get_d() == Approx(2.1063e-10).epsilon(1e-4));

  const long value = GENERATE(45, -45, 176, 177, -1500);
  ScriptedTape tape = FastParts(2).tape_of(value).play();
  CHECK(FastLaplace(2).draw(tape) == value);
  tape = FastParts(2).tape_of(value).play();
  std::int64_t batch = 0;
  FastLaplace(2).fill(tape, {&batch, 1});
  CHECK(batch == value);
}

TEST_CASE("a batch is single draws on the same bits in another order", "[FAST-SAMPLER-BATCH]") {
  const mpq_class scale(GENERATE("1/3", "16", "2000", "1000000", "100000000000000000"));
  const InstructionSet instructions =
      GENERATE(InstructionSet::kPortable, detail::best_instruction_set());
  const std::size_t count = GENERATE(0U, 1U, 37U, 512U, 3001U);
  CAPTURE(scale, instructions, count);
  const LaplaceTables tables(scale);
  RecordingSource source;
  std::vector<std::int64_t> batch(count, -1);
  fill_batch(tables, source, batch, instructions);

  ScriptedTape tape = in_draw_order(tables, source, count).play();
  std::vector<std::int64_t> singles(count);
  for (std::int64_t& value : singles) value = static_cast<std::int64_t>(tables.draw(tape));
  CHECK(batch == singles);
}

TEST_CASE("the largest tables stay under a megabyte", "[FAST-SAMPLER-MEMORY]") {
  // The top part has most thresholds when its own scale is 16.
  for (const mpz_class& scale : {two_to(95), two_to(100)}) {
    const LaplaceTables tables(scale);
    std::size_t bytes = 0;
    std::size_t thresholds = 0;
    for (std::size_t part = 0; part <= tables.digits().size(); ++part) {
      bytes += sizeof(PartTable) + table_of(tables, part).inversion().thresholds().size_bytes();
      thresholds += table_of(tables, part).inversion().thresholds().size();
    }
    CHECK(bytes < 600'000);
    // Each is one 127-bit prefix on which a draw allocates.
    CHECK(thresholds < 1U << (127U - 115U));
  }
}

}  // namespace
}  // namespace sidehush::test
