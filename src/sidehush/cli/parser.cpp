#include <sidehush/cli/parser.hpp>

#include <CLI/CLI.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush::cli {
namespace {

using Words = std::vector<std::string>;

void declare_option(CLI::App& app, const Option& option) {
  if (option.arity == Arity::kNone) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* declared = app.add_option(option.name, CLI::callback_t{}, option.help);
  declared->type_name(option.value)->required(option.required)->default_str(option.fallback);
  if (!option.choices.empty()) declared->check(CLI::IsMember(option.choices));
  if (option.arity == Arity::kOne) return;
  declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.arity == Arity::kTwo) declared->type_size(2);
  if (!option.name.starts_with('-')) declared->expected(-1)->allow_extra_args();
}

void declare_command(CLI::App& app, const Command& command) {
  CLI::App* declared = app.add_subcommand(command.name, command.summary);
  std::string footer;
  for (const Option& option : command.options) {
    if (option.arity == Arity::kRest) {
      footer += "After --:\n  " + option.name + "...  " + option.help + "\n\n";
    } else {
      declare_option(*declared, option);
    }
  }
  declared->footer(footer + "Example:\n  " + command.example);
}

Arguments collect_arguments(const CLI::App& parsed, const Command& command, const Words& words,
                            const Words& rest) {
  std::map<std::string, Arguments::Entry, std::less<>> entries;
  for (const Option& option : command.options) {
    Arguments::Entry& entry = entries[option.name];
    entry.values = option.arity == Arity::kRest ? rest : parsed.get_option(option.name)->results();
    entry.given = !entry.values.empty();
    if (!entry.given && !option.fallback.empty()) entry.values = {option.fallback};
  }
  return {std::move(entries), words};
}

const Command* find_command(const std::vector<Command>& commands, const std::string& name) {
  const auto found = std::find_if(commands.begin(), commands.end(),
                                  [&](const Command& command) { return command.name == name; });
  return found == commands.end() ? nullptr : &*found;
}

bool takes_rest(const Command& command) {
  return std::any_of(command.options.begin(), command.options.end(),
                     [](const Option& option) { return option.arity == Arity::kRest; });
}

}  // namespace

ExitStatus parse_and_run(const std::vector<Command>& commands, const Words& words) {
  CLI::App app("Side-channel defences for private GROUP BY SUM, and an auditor.", "sidehush");
  app.set_version_flag("--version", "sidehush " SIDEHUSH_VERSION);
  app.require_subcommand(1);
  app.footer("Exit status: 0 fine, 1 a violation or deviation was found, 2 bad input or usage.");
  for (const Command& command : commands) declare_command(app, command);

  if (words.empty()) {
    std::cerr << app.help();
    return ExitStatus::kBadInput;
  }
  const Command* command = find_command(commands, words.front());
  if (!command && !words.front().starts_with('-')) {
    throw std::invalid_argument("no command is called '" + words.front() +
                                "'; see sidehush --help");
  }
  const auto own_end =
      command && takes_rest(*command) ? std::find(words.begin(), words.end(), "--") : words.end();
  try {
    app.parse(Words(std::make_reverse_iterator(own_end), words.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::kFine;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(std::string(error.what()) + "; see sidehush " +
                                (command ? command->name + " " : "") + "--help");
  }
  if (!command) throw std::invalid_argument("the command comes first; see sidehush --help");
  const Words rest(own_end == words.end() ? own_end : own_end + 1, words.end());
  return command->run(collect_arguments(*app.get_subcommand(command->name), *command, words, rest));
}

}  // namespace sidehush::cli
