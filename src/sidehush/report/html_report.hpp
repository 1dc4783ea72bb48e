#pragma once

#include <sidehush/audit/audit.hpp>
#include <sidehush/audit/conform.hpp>

#include <span>
#include <string>

namespace sidehush {

/// What a reader needs to repeat a run. The page adds the version, and leaves out what is empty.
struct RunRecord {
  std::string command;
  /// The log's name, or what else the rows came from.
  std::string input;
  std::string sha256;
};

/// `sidehush WORDS...`, quoted so that bash gives back exactly these words.
/// Spec: OUTPUT-TEXT-STAYS-TEXT
[[nodiscard]] std::string shell_command(std::span<const std::string> words);

/// One HTML page that runs no script and loads nothing.
/// Spec: OUTPUT-PAGE, OUTPUT-TEXT-STAYS-TEXT
[[nodiscard]] std::string audit_page(const AuditResult& result, const RunRecord& run);

/// The same for `conform`. `law` names the law that was tested, as `describe_law` does.
[[nodiscard]] std::string conform_page(const ConformResult& result, const std::string& law,
                                       const RunRecord& run);

}  // namespace sidehush
