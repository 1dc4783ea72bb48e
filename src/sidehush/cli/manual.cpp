#include <sidehush/cli/manual.hpp>

#include <fmt/format.h>

namespace sidehush::cli {
namespace {

/// One line of text, with nothing in it that roff would take as a request or restyle.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '^':
        escaped += "\\(ha";
        break;
      case '\n':
        escaped += "\n\\&";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string man_option(const Option& option) {
  std::string help = option.help + ".";
  if (!option.choices.empty()) help += fmt::format(" One of: {}.", fmt::join(option.choices, ", "));
  if (!option.fallback.empty()) help += " Default: " + option.fallback + ".";
  if (option.required) help += " Required.";
  const std::string name = option.arity == Arity::kRest ? "-- " + option.name + "..." : option.name;
  const std::string value = option.name.starts_with('-') ? option.value : "";
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(name), roff(value), roff(help));
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string page = R"roff(.\" -*- coding: UTF-8 -*-
.TH SIDEHUSH 1 "" "sidehush )roff" SIDEHUSH_VERSION R"roff("
.nh
.ad l
.SH NAME
sidehush \- side-channel defences for private GROUP BY SUM, and an auditor
.SH SYNOPSIS
\fBsidehush\fR \fICOMMAND\fR [\fIOPTION\fR...]
.br
\fBsidehush\fR [\fICOMMAND\fR] \fB\-\-help\fR
.br
\fBsidehush \-\-version\fR
.SH DESCRIPTION
sidehush pads messages and resizes maps so that their sizes are differentially private,
and tests whether another system's outputs keep to a privacy budget.
Epsilon and delta are read as exact rationals.
Results go to standard output; progress and notes go to standard error.
.SH COMMANDS
)roff";
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Option& option : command.options) page += man_option(option);
    page += fmt::format(".PP\nExample:\n.IP\n{}\n", roff(command.example));
  }
  return page + R"roff(.SH EXIT STATUS
0 if all is fine, 1 if a violation or deviation was found, 2 for bad input or usage.
)roff";
}

}  // namespace sidehush::cli
