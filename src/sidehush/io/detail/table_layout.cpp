#include <sidehush/io/detail/table_layout.hpp>

#include <sidehush/io/detail/header_search.hpp>
#include <sidehush/io/detail/json_lines.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/detail/text_source.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace sidehush::detail {
namespace {

constexpr std::string_view kWhiteSpace = " \t\n";

/// The whole lines among the first kMaxLineBytes that follow any blank ones.
std::string opening_lines(TextSource& source) {
  std::string_view text = source.peek(kMaxLineBytes);
  while (const std::size_t blank =
             text.substr(0, text.find_first_not_of(kWhiteSpace)).rfind('\n') + 1) {
    source.skip(blank);
    text = source.peek(kMaxLineBytes);
  }
  if (text.size() <= kMaxLineBytes) return std::string(text) + '\n';
  const std::size_t last_line_end = text.rfind('\n', kMaxLineBytes);
  if (last_line_end == std::string_view::npos) reject_long_line(source.name(), source.line());
  return std::string(text.substr(0, last_line_end + 1));
}

/// Whether the first two characters that are not white space are `first` and one of `seconds`.
bool opens_with(std::string_view text, char first, std::string_view seconds) {
  const std::size_t one = text.find_first_not_of(kWhiteSpace);
  const std::size_t two = text.find_first_not_of(kWhiteSpace, one + 1);
  return two != std::string_view::npos && text[one] == first &&
         seconds.find(text[two]) != std::string_view::npos;
}

void read_json_columns(std::string_view text, TableLayout& layout) {
  std::uint64_t line = layout.header_line;
  const JsonCellSink add_column = [&](std::string_view name, std::string_view /*cell*/) {
    if (layout.json_columns.try_emplace(std::string(name), layout.columns.size()).second) {
      layout.columns.emplace_back(name);
    }
    if (layout.columns.size() > kMaxColumns) {
      reject_record(layout.file, line, Record::Fault::kTooManyCells);
    }
  };
  for (; !text.empty(); ++line) {
    const std::string_view object = text.substr(0, text.find('\n'));
    text.remove_prefix(object.size() + 1);
    if (trim(object).empty()) continue;
    if (const auto fault = split_json_line(object, add_column)) {
      throw InputError(layout.file, line, *fault);
    }
  }
}

/// The decimal marks that some cells were seen to use.
struct MarksSeen {
  bool point = false;
  bool comma = false;

  void add(Notation shown) {
    point = point || shown == Notation::kPoint;
    comma = comma || shown == Notation::kComma;
  }
};

Notation settle_notation(MarksSeen column, MarksSeen file, char delimiter) {
  if (column.point != column.comma) return column.point ? Notation::kPoint : Notation::kComma;
  if (file.point != file.comma && (file.point || delimiter != ',')) {
    return file.point ? Notation::kPoint : Notation::kComma;
  }
  const bool point_is_usual = delimiter == ',' || delimiter == kNoDelimiter;
  return point_is_usual && !file.comma ? Notation::kLikelyPoint : Notation::kUnknown;
}

void detect_notations(std::string rows, TableLayout& layout) {
  std::vector<MarksSeen> columns(layout.columns.size());
  MarksSeen file;
  std::vector<std::string_view> cells;
  for (std::size_t at = 0; at < rows.size();) {
    at = split_record(rows, at, layout.dialect, cells).end;
    for (std::size_t column = 0; column < std::min(cells.size(), columns.size()); ++column) {
      const Notation shown = notation_shown_by(trim(cells[column]));
      columns[column].add(shown);
      file.add(shown);
    }
  }
  for (const MarksSeen column : columns) {
    layout.notations.push_back(settle_notation(column, file, layout.dialect.delimiter));
  }
}

void note_title(std::string_view title, const TableLayout& layout, const TextOptions& options) {
  if (!title.empty() && options.on_note) {
    options.on_note(fmt::format("{}: the header is on line {}; skipped what is above it, from {}",
                                printable(layout.file), layout.header_line,
                                in_quotes(title.substr(0, title.find('\n')))));
  }
}

/// Where commas also separate cells, "1,5" may have been meant as a list.
void note_unusual_commas(const TableLayout& layout, const TextOptions& options) {
  const auto comma = std::ranges::find(layout.notations, Notation::kComma);
  if (layout.dialect.delimiter == ',' && comma != layout.notations.end() && options.on_note) {
    const auto column = static_cast<std::size_t>(comma - layout.notations.begin());
    options.on_note(fmt::format("{}: numbers in column {} are taken to have a decimal comma",
                                printable(layout.file), in_quotes(layout.columns[column])));
  }
}

/// Fills in the columns and the dialect, and returns the position of the first row.
std::size_t read_csv_header(std::string_view text, const TableOptions& options,
                            TableLayout& layout) {
  Header header = find_header(text, options.expected_columns);
  const std::string_view title = text.substr(0, header.begin);
  layout.header_line += count_lines(title);
  layout.dialect = header.dialect;
  if (!title.empty() && opens_with(text.substr(header.begin), '{', "\"")) {
    throw InputError(layout.file, layout.header_line,
                     "JSON Lines start here; remove what is above");
  }
  if (header.fault != Record::Fault::kNone) {
    reject_record(layout.file, layout.header_line, header.fault);
  }
  if (header.names.empty()) {
    throw InputError(layout.file, 0, "the file is empty; a table needs a header and rows");
  }
  note_title(title, layout, options.text);
  if (header.has_expected_columns || !std::ranges::all_of(header.names, is_numeral)) {
    layout.columns = std::move(header.names);
    return header.end;
  }
  if (header.names.size() > 1) {
    throw InputError(layout.file, layout.header_line,
                     "this line holds numbers; add a header above it that names the columns");
  }
  layout.columns = {"value"};
  return header.begin;
}

}  // namespace

TableLayout read_layout(TextSource& source, const TableOptions& options) {
  const std::string text = opening_lines(source);
  TableLayout layout;
  layout.file = source.name();
  layout.header_line = source.line();
  if (opens_with(text, '[', "{")) {
    throw InputError(layout.file, layout.header_line,
                     "this is one JSON array; write one object a line, as `jq -c '.[]'` does");
  }
  layout.json = opens_with(text, '{', "\"}");
  if (layout.json) {
    read_json_columns(text, layout);
    layout.notations.assign(layout.columns.size(), Notation::kCode);
    return layout;
  }
  const std::size_t first_row = read_csv_header(text, options, layout);
  source.skip(first_row);
  if (options.decimal_mark == DecimalMark::kDetect) {
    detect_notations(text.substr(first_row), layout);
    note_unusual_commas(layout, options.text);
  } else {
    const bool point = options.decimal_mark == DecimalMark::kPoint;
    layout.notations.assign(layout.columns.size(), point ? Notation::kPoint : Notation::kComma);
  }
  return layout;
}

void reject_record(std::string_view file, std::uint64_t line, Record::Fault fault) {
  if (fault == Record::Fault::kTooManyCells) {
    throw InputError(file, line, fmt::format("more columns than the limit of {}", kMaxColumns));
  }
  throw InputError(file, line,
                   fault == Record::Fault::kOpenQuote
                       ? "a quote opens here and is never closed"
                       : "text follows a closing quote; inside quotes, write a quote twice");
}

}  // namespace sidehush::detail
