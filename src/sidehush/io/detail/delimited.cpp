#include <sidehush/io/detail/delimited.hpp>

#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/table_reader.hpp>

#include <algorithm>

namespace sidehush::detail {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::size_t skip_spaces(std::string_view text, std::size_t at) {
  while (text[at] == ' ') {
    ++at;
  }
  return at;
}

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t at = text.find('"', opening + 1);
  while (at != kNowhere && at + 1 < text.size() && text[at + 1] == '"') {
    at = text.find('"', at + 2);
  }
  return at;
}

bool opens_cell(std::string_view text, std::size_t quote, char delimiter) {
  while (quote > 0 && text[quote - 1] == ' ') {
    --quote;
  }
  return quote == 0 || text[quote - 1] == delimiter || text[quote - 1] == '\n';
}

std::string_view undouble_quotes(std::string& text, std::size_t begin, std::size_t end) {
  std::size_t kept = begin;
  for (std::size_t at = begin; at < end;) {
    const char c = text[at];
    text[kept++] = c;
    at += c == '"' ? 2 : 1;
  }
  return std::string_view(text).substr(begin, kept - begin);
}

/// Adds the cell whose quote opens at `opening`, and returns the position of what ends it.
std::size_t split_quoted(std::string& text, std::size_t opening, char delimiter, Record& record,
                         std::vector<std::string_view>& cells) {
  const std::size_t closing = closing_quote(text, opening);
  if (closing == kNowhere) {
    record.fault = Record::Fault::kOpenQuote;
    return text.find('\n', opening);
  }
  cells.push_back(undouble_quotes(text, opening + 1, closing));
  record.quoted = true;
  record.lines += count_lines(cells.back());
  const std::size_t after = skip_spaces(text, closing + 1);
  if (text[after] != delimiter && text[after] != '\n') {
    record.fault = Record::Fault::kTextAfterQuote;
    return text.find('\n', after);
  }
  return after;
}

}  // namespace

Record split_record(std::string& text, std::size_t start, Dialect dialect,
                    std::vector<std::string_view>& cells) {
  const std::string_view view = text;
  Record record;
  cells.clear();
  for (std::size_t at = start;;) {
    if (const std::size_t first = skip_spaces(view, at); view[first] == '"') {
      at = split_quoted(text, first, dialect.delimiter, record, cells);
    } else {
      const std::size_t begin = at;
      while (view[at] != dialect.delimiter && view[at] != '\n') {
        ++at;
      }
      cells.emplace_back(&view[begin], at - begin);
    }
    if (view[at] != '\n' && cells.size() == kMaxColumns) {
      record.fault = Record::Fault::kTooManyCells;
      at = view.find('\n', at);
    }
    if (view[at++] == '\n') {
      record.end = at;
      return record;
    }
    if (dialect.spaced && view[at] == ' ') ++at;
  }
}

std::size_t whole_records(std::string_view text, char delimiter) {
  std::size_t length = 0;
  for (std::size_t at = 0;;) {
    std::size_t opening = text.find('"', at);
    while (opening != kNowhere && !opens_cell(text, opening, delimiter)) {
      opening = text.find('"', opening + 1);
    }
    const std::string_view outside = text.substr(at, std::min(opening, text.size()) - at);
    if (const std::size_t line_end = outside.rfind('\n'); line_end != kNowhere) {
      length = at + line_end + 1;
    }
    const std::size_t closing = opening == kNowhere ? kNowhere : closing_quote(text, opening);
    if (closing == kNowhere) return length;
    at = closing + 1;
  }
}

}  // namespace sidehush::detail
