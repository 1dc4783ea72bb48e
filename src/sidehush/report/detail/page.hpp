#pragma once

// The parts of an HTML report. Parameters named `html` are markup; all others are plain text.

#include <sidehush/report/html_report.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// `text`, printable and cut at `max_characters`, safe in an element or a quoted attribute.
[[nodiscard]] std::string html_text(std::string_view text,
                                    std::size_t max_characters = std::string_view::npos);

/// The first row is the header.
[[nodiscard]] std::string html_table(const std::vector<std::vector<std::string>>& rows);

[[nodiscard]] std::string html_paragraph(std::string_view text);

[[nodiscard]] std::string html_section(std::string_view heading, std::string_view html);

struct KeyFigure {
  std::string name;
  std::string value;
};

struct PageHead {
  std::string command;
  /// Whether a violation or a deviation was found.
  bool found = false;
  std::string badge;
  std::string verdict;
  std::vector<KeyFigure> figures;
};

[[nodiscard]] std::string html_page(const PageHead& head, std::string_view html,
                                    const RunRecord& run);

}  // namespace sidehush::detail
