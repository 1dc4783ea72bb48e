// Runs under valgrind. Random bytes are marked undefined, so memcheck reports every branch and
// every address that depends on them.

#include <valgrind/memcheck.h>

#include <catch2/catch.hpp>
#include <functional>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

namespace sidehush::test {
namespace {

class TaintedSource final : public RandomSource {
 public:
  void fill(std::span<std::uint8_t> bytes) override {
    source_.fill(bytes);
    VALGRIND_MAKE_MEM_UNDEFINED(bytes.data(), bytes.size());
  }

 private:
  SeededRandom source_{1};
};

struct Trace {
  unsigned reports = 0;
  /// Without this, silence could mean that the taint was lost on the way.
  bool every_result_tainted = true;
};

Trace trace_of(const std::function<std::int64_t(RandomSource&)>& draw) {
  REQUIRE(RUNNING_ON_VALGRIND != 0);
  TaintedSource source;
  Trace trace;
  const auto before = VALGRIND_COUNT_ERRORS;
  for (int i = 0; i < 50; ++i) {
    const std::int64_t result = draw(source);
    std::uint64_t undefined_bits = 0;
    static_cast<void>(VALGRIND_GET_VBITS(&result, &undefined_bits, sizeof result));
    trace.every_result_tainted = trace.every_result_tainted && undefined_bits != 0;
  }
  trace.reports = VALGRIND_COUNT_ERRORS - before;
  return trace;
}

void check_silent(const std::function<std::int64_t(RandomSource&)>& draw) {
  const Trace trace = trace_of(draw);
  CHECK(trace.reports == 0);
  CHECK(trace.every_result_tainted);
}

TEST_CASE("no branch or address of the fixed-time sampler depends on a secret",
          "[FIXED-TIME-TRACE]") {
  const mpq_class scale(GENERATE("1/100000000000000000000", "2", "540", "1099511627776000000000"));
  CAPTURE(scale);
  for (const FixedTimeLaplace& sampler :
       {FixedTimeLaplace(scale), FixedTimeLaplace::rounded(scale),
        FixedTimeLaplace::truncated(scale, 3), FixedTimeLaplace::truncated(scale, 4892)}) {
    if (scale <= 540) check_silent([&](RandomSource& source) { return sampler.draw(source); });
    check_silent([&](RandomSource& source) {
      std::int64_t secret = 1000;
      VALGRIND_MAKE_MEM_UNDEFINED(&secret, sizeof secret);
      return sampler.add_noise(source, secret);
    });
  }
}

TEST_CASE("no branch or address of a padder depends on the padding", "[FIXED-TIME-TRACE]") {
  const PaddingLaw law = GENERATE(PaddingLaw::kTruncated, PaddingLaw::kClamped,
                                  PaddingLaw::kClampedSimple, PaddingLaw::kTff);
  CAPTURE(name_of(law));
  const Padder padder(PaddingPlan(law, Budget(1, mpq_class(1, 10'000)), 540));
  check_silent(
      [&](RandomSource& source) { return static_cast<std::int64_t>(padder.draw(source)); });
}

TEST_CASE("the check catches the reference sampler and the fast one", "[FIXED-TIME-TRACE]") {
  VALGRIND_PRINTF("The reports below are expected: these samplers are not fixed-time.\n");
  CHECK(trace_of([](RandomSource& source) {
          return sample_discrete_laplace(source, 2).get_si();
        }).reports > 0);
  const FastLaplace fast(2);
  CHECK(trace_of([&](RandomSource& source) { return fast.draw(source); }).reports > 0);
}

}  // namespace
}  // namespace sidehush::test
