#pragma once

#include <sidehush/io/text.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush {

namespace detail {
struct TableLayout;
}

/// The most columns that a table may have.
/// Spec: INPUT-LIMITS
inline constexpr std::size_t kMaxColumns = 4096;

enum class DecimalMark : std::uint8_t { kDetect, kPoint, kComma };

struct TableOptions {
  TextOptions text{};
  DecimalMark decimal_mark = DecimalMark::kDetect;
  /// Columns that the caller will ask for. They tell the header from a title above it.
  std::vector<std::string> expected_columns{};
  /// Whether to compute `TableReader::sha256`.
  bool digest = false;
};

/// One row, with a cell for every column. Its views last until the next row is read.
class Row {
 public:
  /// The cell as it was saved, less its quotes. Outer spaces are kept.
  [[nodiscard]] std::string_view operator[](std::size_t column) const { return cells_[column]; }
  /// The cell without outer spaces.
  [[nodiscard]] std::string_view trimmed(std::size_t column) const;

  /// The cell's exact value as `[-]DIGITS[.DIGITS][e[-]DIGITS]`, `nan`, `inf` or `-inf`, whichever
  /// way the file writes numbers; nothing if the cell is empty or no number. The view lasts until
  /// this row is asked for another number. Throws InputError if the cell could be either of two.
  /// Spec: INPUT-NUMBERS
  [[nodiscard]] std::optional<std::string_view> try_decimal(std::size_t column) const;
  /// The same, but throws InputError unless the cell is a number.
  [[nodiscard]] std::string_view decimal(std::size_t column) const;
  /// The double nearest to `decimal(column)`.
  [[nodiscard]] double number(std::size_t column) const;

  /// The line of the file, from 1, on which the row starts.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  /// Throws InputError: `FILE, line N: "CELL" in column "NAME" COMPLAINT`.
  [[noreturn]] void reject(std::size_t column, std::string_view complaint) const;

 private:
  friend class RowBlock;
  friend class TableReader;
  const detail::TableLayout* layout_ = nullptr;
  std::vector<std::string_view> cells_;
  std::uint64_t line_ = 0;
  mutable std::string numeral_;
};

/// Consecutive rows of a table, about 256 KiB of it, which are parsed as they are asked for.
class RowBlock {
 public:
  /// The next row that is not blank, or null at the end of the block.
  [[nodiscard]] const Row* next();
  /// The block's place in the file, from 0. The cuts depend on the file alone, not on threads.
  [[nodiscard]] std::uint64_t index() const { return index_; }

 private:
  friend class TableReader;
  bool split_delimited();
  bool split_json();
  void store_json_cell(std::size_t likely_column, std::string_view key, std::string_view cell);

  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t line_ = 0;
  std::uint64_t index_ = 0;
  std::vector<std::string> json_cells_;
  Row row_;
};

/// Streams a table with a header: CSV (commas, semicolons, tabs or bars) or JSON Lines.
/// Whatever is wrong or ambiguous throws InputError.
/// Spec: INPUT-SAME-TABLE, INPUT-NO-SILENT-LOSS
class TableReader {
 public:
  /// Opens `path` (`-` is standard input) and reads the header.
  explicit TableReader(const std::string& path, const TableOptions& options = {});
  /// Reads from `stream`, which must outlive the reader. Messages call it `name`.
  TableReader(std::istream& stream, std::string name, const TableOptions& options = {});
  TableReader(TableReader&&) noexcept;
  TableReader& operator=(TableReader&&) noexcept;
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader();

  /// What messages call the file.
  [[nodiscard]] const std::string& name() const;
  /// The names in the header, without outer spaces.
  [[nodiscard]] const std::vector<std::string>& columns() const;
  /// The column of that name, ignoring ASCII case and spaces. Throws if several match equally.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  /// The same, but a missing column throws, and the message lists those that there are.
  [[nodiscard]] std::size_t column(std::string_view name) const;

  /// The next row that is not blank, or null at the end of the file.
  [[nodiscard]] const Row* next();

  /// Hands the rows, in place of `next`, to `visit(worker, block)` on `threads` threads (0: one a
  /// core). `worker` is below the number of threads, and each worker gets its blocks in file order.
  /// If several blocks throw, the exception of the first in the file is the one passed on.
  void for_each_block(unsigned threads, const std::function<void(unsigned, RowBlock&)>& visit);

  /// The share of the file read so far, if its size is known. Any thread may ask.
  [[nodiscard]] std::optional<double> progress() const;
  /// The SHA-256 of the bytes read so far, in hex; empty without `TableOptions::digest`.
  [[nodiscard]] std::string sha256() const;

 private:
  struct State;
  bool load(RowBlock& block);
  std::unique_ptr<State> state_;
};

}  // namespace sidehush
