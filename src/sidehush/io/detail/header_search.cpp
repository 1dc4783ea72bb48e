#include <sidehush/io/detail/header_search.hpp>

#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/detail/strings.hpp>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::size_t kSampledRecords = 50;

/// One of the first records that are not blank, as a possible header.
struct SampledRecord {
  Header header;
  std::size_t cells = 0;
  std::size_t filled = 0;
  std::size_t numbers = 0;
  bool follows_blank = false;
};

SampledRecord describe_record(std::span<const std::string_view> cells) {
  SampledRecord record;
  record.cells = cells.size();
  std::vector<std::string>& names = record.header.names;
  for (const std::string_view cell : cells) {
    const std::string& name = names.emplace_back(trim(cell));
    record.filled += name.empty() ? 0U : 1U;
    record.numbers += is_numeral(name) ? 1U : 0U;
  }
  while (!names.empty() && names.back().empty()) {
    names.pop_back();
  }
  record.header.dialect.spaced =
      cells.size() > 1 && !cells.front().starts_with(' ') &&
      std::ranges::all_of(cells.subspan(1), [](auto cell) { return cell.starts_with(' '); });
  return record;
}

std::vector<SampledRecord> sample_records(std::string text, char delimiter) {
  std::vector<SampledRecord> records;
  std::vector<std::string_view> cells;
  bool follows_blank = false;
  for (std::size_t at = 0; at < text.size() && records.size() < kSampledRecords;) {
    const Record split = split_record(text, at, {.delimiter = delimiter}, cells);
    SampledRecord record = describe_record(cells);
    record.header.dialect.delimiter = delimiter;
    record.header.begin = std::exchange(at, split.end);
    record.header.end = split.end;
    record.header.fault = split.fault;
    const bool blank = record.filled == 0 && split.fault == Record::Fault::kNone;
    record.follows_blank = std::exchange(follows_blank, blank);
    if (!blank) records.push_back(std::move(record));
  }
  return records;
}

bool names_all(const Header& header, std::span<const std::string> expected) {
  return !expected.empty() && std::ranges::all_of(expected, [&](const std::string& wanted) {
    return std::ranges::count(header.names, fold_name(wanted), fold_name) > 0;
  });
}

/// A comment, or the line that tells Excel the separator.
bool is_remark(const SampledRecord& record) {
  const std::vector<std::string>& cells = record.header.names;
  return !cells.empty() && (cells.front().starts_with("# ") || cells.front().starts_with("sep="));
}

/// Whether the shape of the records shows that those before `index` are a title.
bool follows_title(std::span<const SampledRecord> records, std::size_t index) {
  const SampledRecord& header = records[index];
  const SampledRecord& next = records[index + 1];
  const auto above = records.first(index);
  if (header.numbers > 0 || header.cells != next.cells ||
      std::ranges::any_of(above, [](const auto& r) { return r.numbers == r.filled; })) {
    return false;
  }
  const bool lone_cells = std::ranges::all_of(above, [](const auto& r) { return r.filled <= 1; });
  const bool set_apart = header.follows_blank && next.numbers > 0 &&
                         (header.cells == 1 || header.filled != records.front().filled);
  const bool remarks =
      std::ranges::all_of(above, is_remark) && !is_remark(header) && next.numbers > 0;
  return set_apart || remarks || (lone_cells && header.filled > 1);
}

std::size_t choose_header(std::span<const SampledRecord> records,
                          std::span<const std::string> expected) {
  for (std::size_t index = 0; index < records.size(); ++index) {
    if (names_all(records[index].header, expected)) return index;
  }
  for (std::size_t index = 1; index + 1 < records.size(); ++index) {
    if (follows_title(records, index)) return index;
  }
  return 0;
}

/// Orders the readings of a file under different delimiters; the greatest is taken.
auto rank_reading(std::span<const SampledRecord> records, std::size_t index) {
  const SampledRecord& first = records[index];
  const auto rows = records.subspan(index + 1);
  const auto fitting = std::ranges::count(rows, first.cells, &SampledRecord::cells);
  const bool splits = first.cells > 1;
  const bool fits = 2 * fitting >= std::ssize(rows);
  const bool flawless = splits && index == 0 && fitting == std::ssize(rows);
  // A title may hold a comma, so a header below it beats one that no row fits.
  return std::tuple(first.header.has_expected_columns, flawless, splits && fits, fits && index > 0,
                    splits, first.header.fault == Record::Fault::kNone, first.cells);
}

}  // namespace

Header find_header(std::string_view text, std::span<const std::string> expected) {
  Header best;
  std::optional<decltype(rank_reading({}, 0))> best_rank;
  for (const char delimiter : {kNoDelimiter, '\t', ';', ',', '|'}) {
    std::vector<SampledRecord> records = sample_records(std::string(text), delimiter);
    if (records.empty()) continue;
    const std::size_t index = choose_header(records, expected);
    Header& header = records[index].header;
    header.has_expected_columns = names_all(header, expected);
    if (const auto rank = rank_reading(records, index); !best_rank || rank > *best_rank) {
      best_rank = rank;
      best = std::move(header);
    }
  }
  return best;
}

}  // namespace sidehush::detail
