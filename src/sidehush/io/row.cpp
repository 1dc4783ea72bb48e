#include <sidehush/io/detail/json_lines.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/detail/table_layout.hpp>
#include <sidehush/io/detail/text_source.hpp>
#include <sidehush/io/table_reader.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace sidehush {
namespace {

bool all_blank(std::span<const std::string_view> cells) {
  return std::ranges::all_of(cells, [](auto cell) { return detail::trim(cell).empty(); });
}

/// Drops empty cells past the last column; any other difference from the header is an error.
void fit_to_header(std::vector<std::string_view>& cells, const detail::TableLayout& layout,
                   std::uint64_t line) {
  const std::size_t width = layout.columns.size();
  if (cells.size() > width && all_blank(std::span(cells).subspan(width))) {
    cells.resize(width);
    return;
  }
  throw InputError(
      layout.file, line,
      fmt::format("the row that starts with {} has {} cell{}, but the header on line {} names {}{}",
                  detail::in_quotes(cells.front()), cells.size(), cells.size() == 1 ? "" : "s",
                  layout.header_line, width,
                  cells.size() > width ? "; a cell that holds the separator needs quotes" : ""));
}

}  // namespace

std::string_view Row::trimmed(std::size_t column) const { return detail::trim(cells_[column]); }

std::optional<std::string_view> Row::try_decimal(std::size_t column) const {
  using Kind = detail::Numeral::Kind;
  const std::string_view cell = detail::trim(cells_[column]);
  if (detail::is_plain_numeral(cell, layout_->notations[column])) return cell;
  const auto numeral = detail::rewrite_numeral(cell, layout_->notations[column], numeral_);
  if (numeral.kind == Kind::kAmbiguous) {
    reject(column,
           "is ambiguous, as its separator may mark decimals or thousands; give --decimal-mark "
           "point or --decimal-mark comma");
  }
  if (numeral.kind == Kind::kOtherMark) {
    reject(column, layout_->notations[column] == detail::Notation::kPoint
                       ? "is not a number with a decimal point, which this file uses"
                       : "is not a number with a decimal comma, which this file uses");
  }
  return numeral.kind == Kind::kNumber ? std::optional(numeral.text) : std::nullopt;
}

std::string_view Row::decimal(std::size_t column) const {
  const std::optional<std::string_view> numeral = try_decimal(column);
  if (!numeral) reject(column, "is not a number");
  return *numeral;
}

double Row::number(std::size_t column) const { return detail::nearest_double(decimal(column)); }

void Row::reject(std::size_t column, std::string_view complaint) const {
  throw InputError(layout_->file, line_,
                   fmt::format("{} in column {} {}", detail::in_quotes(cells_[column]),
                               detail::in_quotes(layout_->columns[column]), complaint));
}

const Row* RowBlock::next() {
  while (position_ < text_.size()) {
    const std::size_t start = position_;
    row_.line_ = line_;
    const bool filled = row_.layout_->json ? split_json() : split_delimited();
    if (position_ - start > kMaxLineBytes + 1) {
      detail::reject_long_line(row_.layout_->file, row_.line_);
    }
    if (filled) return &row_;
  }
  return nullptr;
}

bool RowBlock::split_delimited() {
  const detail::TableLayout& layout = *row_.layout_;
  const detail::Record record = split_record(text_, position_, layout.dialect, row_.cells_);
  position_ = record.end;
  line_ += record.lines;
  if (record.fault != detail::Record::Fault::kNone) {
    detail::reject_record(layout.file, row_.line_, record.fault);
  }
  // In a table of one column, quotes are all that tells an empty cell from a blank line.
  const bool is_empty_cell = record.quoted && layout.columns.size() == 1;
  if (!is_empty_cell && all_blank(row_.cells_)) return false;
  if (row_.cells_.size() != layout.columns.size()) fit_to_header(row_.cells_, layout, row_.line_);
  return true;
}

bool RowBlock::split_json() {
  const detail::TableLayout& layout = *row_.layout_;
  const std::string_view object =
      std::string_view(text_).substr(position_, text_.find('\n', position_) - position_);
  position_ += object.size() + 1;
  ++line_;
  if (detail::trim(object).empty()) return false;
  json_cells_.resize(layout.columns.size());
  row_.cells_.assign(layout.columns.size(), {});
  const auto store = [this, place = std::size_t{0}](auto key, auto cell) mutable {
    store_json_cell(place++, key, cell);
  };
  if (const auto fault = detail::split_json_line(object, store)) {
    throw InputError(layout.file, row_.line_, *fault);
  }
  return true;
}

void RowBlock::store_json_cell(std::size_t likely_column, std::string_view key,
                               std::string_view cell) {
  const detail::TableLayout& layout = *row_.layout_;
  const auto reject = [&](std::string_view complaint) {
    throw InputError(layout.file, row_.line_,
                     fmt::format("the key {} {}", detail::in_quotes(key), complaint));
  };
  std::size_t column = likely_column;
  if (column >= layout.columns.size() || layout.columns[column] != key) {
    const auto found = layout.json_columns.find(std::string(key));
    if (found == layout.json_columns.end()) {
      reject("is new; columns are taken from the first MiB of the file, so give it there, as null");
    }
    column = found->second;
  }
  if (row_.cells_[column].data() != nullptr) reject("appears twice");
  row_.cells_[column] = json_cells_[column].assign(cell);
}

}  // namespace sidehush
