#pragma once

#include <benchmark/benchmark.h>

#include <initializer_list>
#include <optional>
#include <string>

namespace sidehush::bench {

/// One line of the report: `work` divided by `baseline`, both the names of measurements.
struct Row {
  std::string label;
  std::string work;
  /// Empty to report `work` by itself.
  std::string baseline{};
  /// The target, if there is one.
  std::optional<double> at_most{};
};

/// Define one at namespace scope to hand a program's rows to run.py.
struct Rows {
  Rows(std::initializer_list<Row> rows) {
    for (const Row& row : rows) {
      const std::string target = row.at_most ? std::to_string(*row.at_most) : "";
      benchmark::AddCustomContext("row " + std::to_string(1000 + count()++),
                                  row.label + '|' + row.work + '|' + row.baseline + '|' + target);
    }
  }

 private:
  /// Google Benchmark sorts its context by key, so the keys are numbered.
  static int& count() {
    static int rows = 0;
    return rows;
  }
};

}  // namespace sidehush::bench
