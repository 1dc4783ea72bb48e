#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::cli {

enum class ExitStatus { kFine = 0, kFound = 1, kBadInput = 2 };

/// How many words an option takes.
enum class Arity {
  kOne,
  kNone,      ///< A switch.
  kTwo,       ///< As in `--pair A B`; may be repeated, and the values come in order.
  kRepeated,  ///< One word each time it is given; for a positional, any number of words.
  kRest,      ///< All the words after `--`.
};

struct Option {
  std::string name;   ///< `--flag`, `-n`, or `NAME` for a positional.
  std::string value;  ///< What the help calls the value.
  std::string help;
  Arity arity = Arity::kOne;
  bool required = false;
  std::string fallback{};              ///< The value when the option is left out.
  std::vector<std::string> choices{};  ///< The only values allowed, if any are listed.
};

/// What the user typed, by option name. Values stay text, for the exact parsers in options.hpp.
class Arguments {
 public:
  struct Entry {
    std::vector<std::string> values;
    bool given = false;
  };

  Arguments(std::map<std::string, Entry, std::less<>> entries, std::vector<std::string> words);

  /// Whether the user gave the option. Its fallback does not count.
  [[nodiscard]] bool has(std::string_view name) const;

  /// The option's value, or else its fallback. Throws std::invalid_argument if it has neither.
  [[nodiscard]] const std::string& text(std::string_view name) const;

  /// Every value of the option, in order.
  [[nodiscard]] const std::vector<std::string>& all(std::string_view name) const;

  /// The whole command line, without the program's name.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

 private:
  [[nodiscard]] const Entry& entry(std::string_view name) const;

  std::map<std::string, Entry, std::less<>> entries_;
  std::vector<std::string> words_;
};

/// One command. Parsing, help, the man page and shell completion all come from this table.
struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< A whole command line, starting with `sidehush`.
  std::vector<Option> options;
  /// Prints results to stdout and notes to stderr. Bad input is thrown.
  ExitStatus (*run)(const Arguments&);
};

[[nodiscard]] std::vector<Command> all_commands();

}  // namespace sidehush::cli
