#include "binding.hpp"

#include <sidehush/io/log.hpp>
#include <sidehush/report/audit_report.hpp>
#include <sidehush/report/conform_report.hpp>
#include <sidehush/report/html_report.hpp>
#include <sidehush/report/padding_report.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <mutex>
#include <sstream>
#include <stdexcept>

namespace sidehush::python {
namespace {

/// The JSON, the text and the HTML page.
using Reports = std::tuple<std::string, std::string, std::string>;

/// What the rows came from, and its SHA-256.
using Origin = std::pair<std::string, std::string>;

Cell cell_of(nb::handle value) {
  if (value.is_none()) return {};
  if (nb::isinstance<nb::str>(value)) return text_of(value);
  if (nb::isinstance<nb::float_>(value)) return nb::cast<double>(value);
  return nb::cast<std::int64_t>(value);
}

nb::object object_of(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return nb::int_(*whole);
  if (const auto* real = std::get_if<double>(&cell)) return nb::float_(*real);
  if (const auto* label = std::get_if<std::string_view>(&cell)) return nb::cast(*label);
  return nb::none();
}

/// The cells that a short row lacks are empty.
void add_row(Observations& observations, std::string_view input, const nb::tuple& row,
             std::uint64_t count) {
  std::vector<Cell> cells(std::max(row.size(), observations.columns().size()));
  for (std::size_t column = 0; column < row.size(); ++column) cells[column] = cell_of(row[column]);
  observations.add(input, cells, count);
}

template <typename Value>
void add_array(Observations& observations, std::string_view input,
               const Array<const Value, 2>& rows) {
  const nb::gil_scoped_release released;
  const std::size_t width = rows.shape(1);
  std::vector<Cell> cells(std::max(width, observations.columns().size()));
  Interrupts interrupts;
  for (std::size_t row = 0; row < rows.shape(0); ++row) {
    std::copy_n(rows.data() + row * width, width, cells.begin());
    observations.add(input, cells);
    if (row % 4096 == 0) interrupts();
  }
}

nb::list distinct_rows(const Observations& observations) {
  nb::list rows;
  for (const std::string& input : observations.inputs()) {
    const nb::object label = nb::cast(input);
    observations.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
      nb::list cells;
      for (const Cell& cell : row) cells.append(object_of(cell));
      rows.append(nb::make_tuple(label, nb::tuple(cells), count));
    });
  }
  return rows;
}

/// The observations, the SHA-256 and the reader's notes. With `content`, `name` is not opened.
std::tuple<Observations, std::string, std::vector<std::string>> load_log(
    const nb::bytes& name, std::optional<std::string> content, std::vector<std::string> columns,
    std::string encoding, std::optional<bool> decimal_comma, bool for_conformance) {
  const std::string path(name.c_str(), name.size());
  const nb::gil_scoped_release released;
  std::vector<std::string> notes;
  std::mutex notes_mutex;
  LogOptions options{.columns = std::move(columns),
                     .input_optional = for_conformance,
                     .whole_numbers = for_conformance,
                     .on_progress = Interrupts()};
  options.table.digest = true;
  options.table.text = {std::move(encoding), [&](const std::string& note) {
                          const std::scoped_lock lock(notes_mutex);
                          notes.push_back(note);
                        }};
  if (decimal_comma) {
    options.table.decimal_mark = *decimal_comma ? DecimalMark::kComma : DecimalMark::kPoint;
  }
  std::istringstream stream(content ? std::move(*content) : "");
  Log log = content ? read_log(stream, path, options) : read_log(path, options);
  return {std::move(log.observations), std::move(log.sha256), std::move(notes)};
}

Reports audit_reports(const Observations& observations, std::string_view epsilon,
                      std::string_view delta,
                      const std::vector<std::pair<std::string, std::string>>& pairs,
                      double confidence, std::uint64_t seed, const Origin& origin) {
  AuditOptions options{.confidence = confidence, .seed = seed, .checkpoint = Interrupts()};
  for (const auto& [first, second] : pairs) options.pairs.push_back({first, second});
  const AuditResult result = audit(observations, budget_of(epsilon, delta), options);
  return {audit_json(result).dump(), audit_text(result),
          audit_page(result, {"", origin.first, origin.second})};
}

Reports conform_reports(const Observations& observations, std::string_view scale,
                        const PaddingPlan* plan, std::map<std::string, std::int64_t> bases,
                        std::optional<std::int64_t> default_base, double alpha,
                        const Origin& origin) {
  const NoiseLaw law = law_of(scale, plan);
  const ConformResult result =
      conform(observations, distribution_of(law), {alpha, std::move(bases), default_base});
  const std::string name = describe_law(law);
  return {conform_json(result, name), conform_text(result, name),
          conform_page(result, name, {"", origin.first, origin.second})};
}

}  // namespace

void bind_audit(nb::module_& module) {
  nb::class_<Observations>(module, "Observations")
      .def(nb::init<std::vector<std::string>>())
      .def("columns", &Observations::columns)
      .def("add_row", add_row)
      .def("add_integers", add_array<std::int64_t>)
      .def("add_reals", add_array<double>)
      .def("merge", &Observations::merge, WithoutGil())
      .def("distinct_rows", distinct_rows)
      .def("audit", audit_reports, WithoutGil())
      .def("conform", conform_reports, nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(),
           nb::arg(), nb::arg(), WithoutGil());
  module.def("load_log", load_log);
}

}  // namespace sidehush::python
