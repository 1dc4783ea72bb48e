#include <sidehush/cli/parser.hpp>

#include <cstdio>
#include <iostream>
#include <new>

namespace {

int fail(const char* message) {
  std::cerr << "sidehush: " << message << '\n';
  return static_cast<int>(sidehush::cli::ExitStatus::kBadInput);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const auto status =
        sidehush::cli::parse_and_run(sidehush::cli::all_commands(), {argv + 1, argv + argc});
    if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return fail("cannot write to standard output");
    }
    return static_cast<int>(status);
  } catch (const std::bad_alloc&) {
    return fail("out of memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}
