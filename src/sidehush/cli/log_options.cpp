#include <sidehush/cli/log_options.hpp>

#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/io/output_file.hpp>

#include <fmt/core.h>

#include <filesystem>
#include <sstream>
#include <stdexcept>

namespace sidehush::cli {

std::vector<Option> with_log_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--columns", "COL[,COL...]",
        "The columns of one observation (default: all but input and count)", Arity::kRepeated},
       encoding_option(),
       decimal_mark_option(),
       {"--report", "F.html", "Also write a self-contained HTML page"}});
  return options;
}

void check_output_option(const Arguments& arguments, std::string_view name) {
  if (!arguments.has(name)) return;
  const std::string& path = arguments.text(name);
  std::error_code absent;
  if (arguments.has("LOG") && std::filesystem::equivalent(path, arguments.text("LOG"), absent)) {
    throw std::invalid_argument(fmt::format("{} would overwrite the log", name));
  }
  // Opening a named pipe for a trial would show its reader the end of the file.
  if (!std::filesystem::is_fifo(path, absent)) const OutputFile trial(path);
}

Log read_log_argument(const Arguments& arguments, LogOptions options) {
  for (const std::string& list : arguments.all("--columns")) {
    std::istringstream names(list + ',');
    for (std::string name; std::getline(names, name, ',');) options.columns.push_back(name);
  }
  Progress progress("reading the log");
  options.table = read_table_options(arguments);
  options.table.digest = arguments.has("--report");
  options.on_progress = [&](double share) { progress.show(share); };
  return read_log(arguments.text("LOG"), options);
}

RunRecord record_of(const Arguments& arguments, const Log& log) {
  const std::string& name = arguments.text("LOG");
  return {shell_command(arguments.words()), name == "-" ? "standard input" : name, log.sha256};
}

void write_report(const Arguments& arguments, std::string_view page) {
  OutputFile file(arguments.text("--report"));
  file.stream() << page;
  file.commit();
}

}  // namespace sidehush::cli
