#include <sidehush/report/resize_report.hpp>

#include <sidehush/report/rounding.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace sidehush {
namespace {

void write_trace_rows(std::ostream& out, char input, const std::vector<ResizeTrace>& traces,
                      std::size_t columns) {
  for (const ResizeTrace& trace : traces) {
    out << input;
    for (const std::uint32_t write : trace) out << ',' << write;
    out << std::string(columns - trace.size(), ',') << '\n';
  }
}

}  // namespace

void write_trace_log(std::ostream& out, const std::vector<ResizeTrace>& a,
                     const std::vector<ResizeTrace>& b) {
  std::size_t columns = 1;
  for (const auto* traces : {&a, &b}) {
    for (const ResizeTrace& trace : *traces) columns = std::max(columns, trace.size());
  }
  out << "input";
  for (std::size_t j = 1; j <= columns; ++j) out << ",resize_" << j;
  out << '\n';
  write_trace_rows(out, 'a', a, columns);
  write_trace_rows(out, 'b', b, columns);
}

std::string erratum_text(const std::vector<ErratumRow>& rows) {
  std::string text =
      "| Resizes | Published: δ ≥ | Published: ε ≥ | Rebased: δ ≤ |  Capacity | Spare, published | "
      "Spare, rebased |\n"
      "|--------:|---------------:|---------------:|-------------:|----------:|-----------------:|"
      "---------------:|\n";
  for (const ErratumRow& row : rows) {
    text +=
        fmt::format("| {:7} | {:>14} | {:14.2f} | {:>12} | {:9} | {:16.0f} | {:14.0f} |\n",
                    row.resizes, format_rounded_down(row.published_delta_at_least, 2),
                    row.published_epsilon_at_least, format_rounded_up(row.rebased_delta_at_most, 2),
                    row.capacity, row.published_spare_slots, row.rebased_spare_slots);
  }
  return text +
         "\nThe claim is ε = 1, δ = 1e-4. Each δ is at the claimed ε, and each ε at the claimed "
         "δ.\n";
}

std::string erratum_json(const std::vector<ErratumRow>& rows) {
  std::vector<std::string> objects;
  objects.reserve(rows.size());
  for (const ErratumRow& row : rows) {
    objects.push_back(fmt::format(
        R"({{"resizes": {}, "capacity": {}, )"
        R"("published": {{"delta_lower_bound": {}, "epsilon_lower_bound": {}, "spare_slots": {}}}, )"
        R"("rebased": {{"delta_upper_bound": {}, "spare_slots": {}}}}})",
        row.resizes, row.capacity, row.published_delta_at_least, row.published_epsilon_at_least,
        row.published_spare_slots, row.rebased_delta_at_most, row.rebased_spare_slots));
  }
  return fmt::format("[{}]\n", fmt::join(objects, ", "));
}

}  // namespace sidehush
