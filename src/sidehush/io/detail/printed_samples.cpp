#include <sidehush/io/detail/printed_samples.hpp>

#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/table_reader.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace sidehush::detail {
namespace {

static_assert(kMaxColumns == 4096, "a message below states the limit");

std::vector<std::string> value_columns(std::size_t width) {
  if (width == 1) return {"value"};
  std::vector<std::string> names;
  for (std::size_t column = 1; column <= width; ++column) {
    names.push_back(fmt::format("value_{}", column));
  }
  return names;
}

bool is_plain_text(std::string_view line) {
  const auto is_control = [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; };
  return std::ranges::none_of(line, is_control) &&
         (is_ascii(line) || utf8_prefix(line) == line.size());
}

std::string_view without_brackets(std::string_view line) {
  const std::string_view text = trim(line);
  const bool bracketed = (text.starts_with('[') && text.ends_with(']')) ||
                         (text.starts_with('(') && text.ends_with(')'));
  return bracketed ? text.substr(1, text.size() - 2) : line;
}

/// The words of `text` if all are numbers, as in "1.5 2 3", and otherwise none.
std::vector<std::string_view> spaced_numbers(std::string_view text) {
  std::vector<std::string_view> words;
  for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
    words.push_back(text.substr(0, text.find(' ')));
    if (!is_numeral(words.back())) return {};
  }
  return words;
}

}  // namespace

Record::Fault PrintedSamples::split(std::string_view line) {
  text_.assign(without_brackets(line)) += '\n';
  const char delimiter = text_.find('\t') == std::string::npos ? ',' : '\t';
  const Record record = split_record(text_, 0, {.delimiter = delimiter}, texts_);
  if (texts_.size() == 1 && !record.quoted && texts_.front().find(' ') != std::string_view::npos) {
    std::vector<std::string_view> words = spaced_numbers(texts_.front());
    if (!words.empty()) texts_ = std::move(words);
  }
  return texts_.size() > kMaxColumns ? Record::Fault::kTooManyCells : record.fault;
}

std::optional<std::string_view> PrintedSamples::add(std::string_view input, std::string_view line,
                                                    std::uint64_t line_number) {
  if (!is_plain_text(line)) return "is not plain UTF-8 text";
  if (trim(line).starts_with("{\"")) return "is a JSON object; print its values, with commas";
  if (const Record::Fault fault = split(line); fault != Record::Fault::kNone) {
    return fault == Record::Fault::kTooManyCells ? "has more cells than the limit of 4096"
                                                 : "has a quote out of place";
  }
  cells_.clear();
  for (const std::string_view cell : texts_) {
    const Numeral numeral = read_numeral(trim(cell), Notation::kCode, numeral_);
    const bool is_number = numeral.kind == Numeral::Kind::kNumber;
    cells_.push_back(
        observed_cell(trim(cell), is_number ? std::optional(numeral.text) : std::nullopt));
  }
  auto table = by_width_.find(cells_.size());
  if (table == by_width_.end()) {
    table = by_width_.emplace(cells_.size(), value_columns(cells_.size())).first;
  }
  table->second.add(input, cells_);
  mixed_.see(cells_, line_number);
  ++size_;
  return std::nullopt;
}

std::vector<std::string> PrintedSamples::oddities() const {
  std::vector<std::string> notes;
  if (by_width_.size() > 1) {
    notes.push_back(
        fmt::format("the program's lines have from {} to {} cells; those that a line "
                    "lacks are taken as empty",
                    by_width_.begin()->first, by_width_.rbegin()->first));
  }
  if (const auto label = mixed_.first_label()) {
    notes.push_back(fmt::format("the program prints labels among its numbers, such as {}",
                                in_quotes(label->text)));
  }
  return notes;
}

Observations PrintedSamples::take() {
  if (by_width_.empty()) return Observations(value_columns(1));
  Observations all = std::move(by_width_.extract(by_width_.rbegin()->first).mapped());
  for (const auto& [width, narrower] : std::exchange(by_width_, {})) {
    std::vector<Cell> padded(all.columns().size());
    for (const std::string& input : narrower.inputs()) {
      narrower.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
        std::ranges::copy(row, padded.begin());
        all.add(input, padded, count);
      });
    }
  }
  return all;
}

}  // namespace sidehush::detail
