#pragma once

// What `audit` and `conform` share: the positional LOG, how to read it, and the HTML report.

#include <sidehush/cli/command.hpp>
#include <sidehush/io/log.hpp>
#include <sidehush/report/html_report.hpp>

#include <string_view>
#include <vector>

namespace sidehush::cli {

/// `options`, then `--columns`, `--encoding`, `--decimal-mark` and `--report`.
[[nodiscard]] std::vector<Option> with_log_options(std::vector<Option> options);

/// Throws, before any long work, if the file that option `name` gives cannot be written or is LOG.
void check_output_option(const Arguments& arguments, std::string_view name);

/// Reads LOG, with progress, and with its digest if there is to be a report.
[[nodiscard]] Log read_log_argument(const Arguments& arguments, LogOptions options = {});

/// The command line, and LOG with its digest.
[[nodiscard]] RunRecord record_of(const Arguments& arguments, const Log& log);

/// Writes `page` to the file that `--report` gives.
void write_report(const Arguments& arguments, std::string_view page);

}  // namespace sidehush::cli
