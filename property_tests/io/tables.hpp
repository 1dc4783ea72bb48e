#pragma once

#include <sidehush/io/table_reader.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace sidehush::test {

/// A header, then rows.
using Table = std::vector<std::vector<std::string>>;

inline std::vector<std::string> cells_of(const Row& row, std::size_t width) {
  std::vector<std::string> cells(width);
  for (std::size_t column = 0; column < width; ++column) cells[column] = row[column];
  return cells;
}

inline Table read_table(const std::string& bytes, const TableOptions& options = {}) {
  std::istringstream stream(bytes);
  TableReader reader(stream, "t.csv", options);
  Table table{reader.columns()};
  while (const Row* row = reader.next()) table.push_back(cells_of(*row, reader.columns().size()));
  return table;
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t time = 0; time < times; ++time) all += text;
  return all;
}

/// Options whose notes are appended to `notes`.
inline TableOptions noting(std::string& notes) {
  return {.text = {.on_note = [&notes](const std::string& note) { notes += note + '\n'; }}};
}

/// An empty folder that is removed afterwards.
class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directory(path_); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::string path(const std::string& name) const { return path_ / name; }
  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }
  [[nodiscard]] auto files() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("sidehush-io-" + std::to_string(::getpid()));
};

}  // namespace sidehush::test
