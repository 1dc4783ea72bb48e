#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include <cstdlib>

int main(int argc, char** argv) {
  // Properties are repeatable unless RC_PARAMS asks for another seed.
  setenv("RC_PARAMS", "seed=1", /*overwrite=*/0);  // NOLINT(concurrency-mt-unsafe): no thread yet
  return Catch::Session().run(argc, argv);
}
