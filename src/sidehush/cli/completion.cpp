#include <sidehush/cli/completion.hpp>

#include <fmt/format.h>

namespace sidehush::cli {
namespace {

bool is_flag(const Option& option) { return option.name.starts_with('-'); }

std::string choice_words(const Option& option) {
  return fmt::format("{}", fmt::join(option.choices, " "));
}

/// A `case` statement that sets $offers from "$subcommand $previous $current", in bash or zsh.
/// Patterns are tried in order, and no offer means a file name.
std::string offers_case(const std::vector<Command>& commands) {
  std::string names;
  std::string arms;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string flags;
    for (const Option& option : command.options) {
      if (is_flag(option)) flags += option.name + " ";
      if (option.choices.empty()) continue;
      arms += fmt::format("    '{} {} '*) offers='{}' ;;\n", command.name,
                          is_flag(option) ? option.name : command.name, choice_words(option));
    }
    arms += fmt::format("    '{} '*' -'*) offers='{}--help' ;;\n", command.name, flags);
  }
  return fmt::format(
      "  case \"$subcommand $previous $current\" in\n"
      "    ' '*) offers='{}--help --version' ;;\n{}  esac\n",
      names, arms);
}

std::string fish_quoted(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) {
    if (c == '\'' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + "'";
}

std::string fish_option(const Option& option) {
  std::string words;
  if (is_flag(option)) {
    words = option.name.starts_with("--") ? " -l " + option.name.substr(2)
                                          : " -s " + option.name.substr(1);
    if (option.arity != Arity::kNone) words += " -r";
  }
  if (!option.choices.empty()) words += " -f -a " + fish_quoted(choice_words(option));
  return words + " -d " + fish_quoted(option.help);
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands) {
  return R"sh(_sidehush() {
  local subcommand='' previous=${COMP_WORDS[COMP_CWORD - 1]} current=${COMP_WORDS[COMP_CWORD]} offers=''
  ((COMP_CWORD == 1)) || subcommand=${COMP_WORDS[1]}
)sh" + offers_case(commands) +
         R"sh(  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
}
complete -o default -F _sidehush sidehush
)sh";
}

std::string zsh_completion(const std::vector<Command>& commands) {
  return R"sh(#compdef sidehush
_sidehush() {
  local subcommand='' previous=${words[CURRENT - 1]} current=${words[CURRENT]} offers=''
  ((CURRENT == 2)) || subcommand=${words[2]}
)sh" + offers_case(commands) +
         R"sh(  if [[ -n $offers ]]; then compadd -- ${=offers}; else _files; fi
}
if [[ ${funcstack[1]} == _sidehush ]]; then _sidehush; else compdef _sidehush sidehush; fi
)sh";
}

std::string fish_completion(const std::vector<Command>& commands) {
  std::string script;
  for (const Command& command : commands) {
    script += fmt::format("complete -c sidehush -n __fish_use_subcommand -f -a {} -d {}\n",
                          command.name, fish_quoted(command.summary));
    for (const Option& option : command.options) {
      script += fmt::format("complete -c sidehush -n '__fish_seen_subcommand_from {}'{}\n",
                            command.name, fish_option(option));
    }
  }
  return script;
}

}  // namespace sidehush::cli
