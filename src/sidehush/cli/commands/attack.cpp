#include <sidehush/cli/options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/experiments/length_attack.hpp>
#include <sidehush/experiments/memory_attack.hpp>
#include <sidehush/report/attack_report.hpp>

#include <iostream>
#include <stdexcept>

namespace sidehush::cli {
namespace {

std::size_t read_trials(const Arguments& arguments, std::size_t usual) {
  return arguments.has("--trials") ? read_count(arguments, "--trials", 1, 1'000'000) : usual;
}

AttackResult attack_memory(const Arguments& arguments, const Budget& budget, RandomSource& source) {
  const std::size_t writes = read_count(arguments, "--writes", kFewestAttackWrites, 1'000'000'000);
  Progress progress("attacking");
  return memory_attack(budget, writes, read_trials(arguments, 100), source,
                       [&](double share) { progress.show(share); });
}

AttackResult attack_length(const Arguments& arguments, const Budget& budget, RandomSource& source) {
  if (arguments.has("--writes")) throw std::invalid_argument("--writes is for `attack memory`");
  return length_attack(budget, read_trials(arguments, 40'000), source);
}

ExitStatus run_attack(const Arguments& arguments) {
  const Budget budget = read_budget(arguments);
  const auto source = read_source(arguments);
  const bool memory = arguments.text("CHANNEL") == "memory";
  const SideChannel channel = memory ? SideChannel::kMemory : SideChannel::kLength;
  const AttackResult result = (memory ? attack_memory : attack_length)(arguments, budget, *source);
  std::cout << (arguments.has("--json") ? attack_json : attack_text)(channel, budget, result);
  return ExitStatus::kFine;
}

}  // namespace

Command attack_command() {
  return {.name = "attack",
          .summary = "Run one of the paper's attacks, without and with the defence",
          .example = "sidehush attack length",
          .options = {{.name = "CHANNEL",
                       .value = "",
                       .help = "The side channel: message length, or memory use",
                       .required = true,
                       .choices = {"length", "memory"}},
                      epsilon_option("1"),
                      delta_option("1e-4"),
                      {"--trials", "N",
                       "The guesses to make: by default 40000 for length, 100 for memory"},
                      {.name = "--writes",
                       .value = "N",
                       .help = "For memory: the attacker's writes in each trial, from 100000",
                       .fallback = std::to_string(kPaperWrites)},
                      seed_option(),
                      json_option()},
          .run = run_attack};
}

}  // namespace sidehush::cli
