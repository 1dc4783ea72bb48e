#include <sidehush/cli/options.hpp>
#include <sidehush/io/key_file.hpp>

namespace sidehush::cli {
namespace {

ExitStatus run_keygen(const Arguments& arguments) {
  SealingKey key;
  SystemRandom().fill(key.bytes);
  write_key_file(arguments.text("FILE"), key);
  return ExitStatus::kFine;
}

}  // namespace

Command keygen_command() {
  return {.name = "keygen",
          .summary = "Make a key file, with which leaves seal their messages to the root",
          .example = "sidehush keygen job.key",
          .options = {{.name = "FILE",
                       .value = "FILE",
                       .help = "Where to put the key. An existing file is never replaced",
                       .required = true}},
          .run = run_keygen};
}

}  // namespace sidehush::cli
