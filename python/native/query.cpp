#include "binding.hpp"
#include "task_seed.hpp"

#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/aggregate.hpp>
#include <sidehush/aggregation/fixed_point.hpp>
#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/report/query_report.hpp>

#include <limits>
#include <stdexcept>

namespace sidehush::python {
namespace {

/// Stands for a missing value in an array. No number becomes it in fixed point.
constexpr std::int64_t kMissing = std::numeric_limits<std::int64_t>::min();

/// A name, the low, high and L1 bounds, the decimals, and whether it counts rows.
using SumFields =
    std::tuple<std::string, std::string, std::string, std::optional<std::string>, unsigned, bool>;

/// The keys and the values, in fixed point, of each group.
using Release = std::vector<std::pair<std::vector<std::string>, std::vector<std::int64_t>>>;

/// Text that is not private, and whether rows were skipped for a bad id or key.
using OperatorNote = std::pair<std::string, bool>;

QueryPlan query_plan(std::vector<std::string> keys, const std::vector<SumFields>& sums, bool count,
                     std::uint64_t max_groups, std::uint64_t max_key_bytes,
                     std::optional<std::vector<std::vector<std::string>>> domain,
                     const std::vector<std::string>& split, std::uint32_t leaves,
                     std::uint32_t parts, std::string_view epsilon, std::string_view delta) {
  Query query{.keys = std::move(keys),
              .count = count,
              .max_groups = max_groups,
              .max_key_bytes = max_key_bytes,
              .domain = std::move(domain),
              .split = {parse_rational(split.at(0)), parse_rational(split.at(1)),
                        parse_rational(split.at(2))},
              .leaves = leaves,
              .parts = parts};
  for (const auto& [name, low, high, l1, decimals, counts_rows] : sums) {
    query.sums.push_back({name, parse_rational(low), parse_rational(high),
                          l1 ? std::optional(parse_rational(*l1)) : std::nullopt, decimals,
                          counts_rows});
  }
  return {std::move(query), budget_of(epsilon, delta)};
}

/// As the command reads an id.
std::string_view client_of(nb::handle id) { return detail::trim(text_of(id)); }

std::vector<std::uint32_t> leaves_of(const QueryPlan& plan, const nb::list& ids) {
  std::vector<std::uint32_t> leaves;
  leaves.reserve(ids.size());
  for (const nb::handle id : ids) leaves.push_back(plan.leaf_of(client_of(id)));
  return leaves;
}

std::optional<std::int64_t> units_of(nb::handle value, unsigned decimals) {
  if (nb::isinstance<nb::float_>(value)) return to_fixed_point(nb::cast<double>(value), decimals);
  const std::string_view text = detail::trim(text_of(value));
  if (text.empty()) return std::nullopt;
  std::string scratch;
  const detail::Numeral numeral = detail::read_numeral(text, detail::Notation::kCode, scratch);
  if (numeral.kind != detail::Numeral::Kind::kNumber) {
    throw std::invalid_argument(detail::in_quotes(text) + " is not a number");
  }
  return to_fixed_point(numeral.text, decimals);
}

void fill_with_units(const Array<std::int64_t>& units, const nb::list& values, unsigned decimals) {
  if (units.size() != values.size()) throw std::logic_error("each value needs one place");
  std::int64_t* next = units.data();
  for (const nb::handle value : values) *next++ = units_of(value, decimals).value_or(kMissing);
}

Release release_of(std::vector<ReleasedGroup> groups) {
  Release release;
  release.reserve(groups.size());
  for (ReleasedGroup& group : groups) {
    release.emplace_back(std::move(group.keys), std::move(group.values));
  }
  return release;
}

OperatorNote note_of(const OperatorCounts& counts) {
  return {operator_text(counts), counts.rows_without_client + counts.rows_with_long_key > 0};
}

std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// Calls `visit(client, keys, values)` for each row. `texts` has the ids, then each key column.
template <typename Visit>
void for_each_row(const std::vector<nb::list>& texts, const Array<const std::int64_t, 2>& units,
                  Visit visit) {
  const std::size_t sums = units.shape(1);
  for (const nb::list& column : texts) {
    if (column.size() != units.shape(0)) throw std::logic_error("the columns differ in length");
  }
  std::vector<std::string_view> fields(texts.size());
  std::vector<std::optional<std::int64_t>> values(sums);
  for (std::size_t row = 0; row < units.shape(0); ++row) {
    fields.at(0) = client_of(texts[0][row]);
    for (std::size_t key = 1; key < texts.size(); ++key) fields[key] = text_of(texts[key][row]);
    for (std::size_t sum = 0; sum < sums; ++sum) {
      const std::int64_t value = units.data()[row * sums + sum];
      values[sum] = value == kMissing ? std::nullopt : std::optional(value);
    }
    visit(fields[0], std::span(fields).subspan(1), values);
  }
}

void add_rows(ClientRows& rows, const std::vector<nb::list>& texts,
              const Array<const std::int64_t, 2>& units) {
  for_each_row(texts, units,
               [&](auto client, auto keys, const auto& values) { rows.add(client, keys, values); });
}

std::pair<Release, OperatorNote> run_query(const ClientRows& rows, Seed seed) {
  QueryResult result = aggregate(rows, *source_of(seed), 0, Interrupts());
  return {release_of(std::move(result.groups)), note_of(result.counts)};
}

/// A leaf that gives the same sealed messages whenever it is run on the same rows.
/// Spec: RETRY-SAME-OUTPUT, CLUSTER-ROUTING
class LeafTask {
 public:
  LeafTask(const QueryPlan& plan, std::uint32_t index, const nb::bytes& secret)
      : rows_(plan, index),
        index_(index),
        seed_(view_of(secret), plan, "leaf", index),
        key_(sealing_key_of(view_of(secret))) {}

  void add(const std::vector<nb::list>& texts, const Array<const std::int64_t, 2>& units) {
    std::vector<std::string_view> fields;
    const std::int64_t* stored = units.data();
    for_each_row(texts, units, [&](auto client, auto keys, const auto& values) {
      rows_.add(client, keys, values);
      fields.assign({client, bytes_of(std::span(stored, values.size()))});
      fields.insert(fields.end(), keys.begin(), keys.end());
      seed_.add(fields);
      stored += values.size();
    });
    if (rows_.counts().rows_of_other_leaves > 0) {
      throw std::runtime_error("the shuffle sent a client's rows to the wrong leaf");
    }
  }

  std::pair<nb::list, OperatorNote> finish() {
    OperatorCounts counts = rows_.counts();
    nb::list messages;
    for (const std::string& message : run(counts)) {
      messages.append(nb::bytes(message.data(), message.size()));
    }
    return {messages, note_of(counts)};
  }

 private:
  std::vector<std::string> run(OperatorCounts& counts) {
    const nb::gil_scoped_release released;
    SeededRandom source = seed_.source();
    Leaf leaf(rows_.plan(), index_, source);
    counts += rows_.feed(leaf, source, index_, Interrupts());
    return leaf.finish(key_);
  }

  ClientRows rows_;
  std::uint32_t index_;
  TaskSeed seed_;
  SealingKey key_;
};

/// Spec: RETRY-SAME-OUTPUT
Release run_root(const QueryPlan& plan, std::uint32_t part, const nb::bytes& secret,
                 const std::vector<nb::bytes>& messages) {
  const std::string_view secret_bytes = view_of(secret);
  std::vector<std::string_view> views;
  views.reserve(messages.size());
  for (const nb::bytes& message : messages) views.push_back(view_of(message));

  const nb::gil_scoped_release released;
  Root root(plan, part, sealing_key_of(secret_bytes));
  TaskSeed seed(secret_bytes, plan, "root", part);
  for (const std::string_view& message : views) {
    root.add(std::string(message));
    seed.add({&message, 1});
  }
  SeededRandom source = seed.source();
  return release_of(root.release(source));
}

}  // namespace

void bind_query(nb::module_& module) {
  nb::class_<QueryPlan>(module, "QueryPlan")
      .def(nb::new_(&query_plan))
      .def("columns", &QueryPlan::columns)
      .def("ledger", [](const QueryPlan& plan) { return ledger_json(plan.ledger()); })
      .def("leaves_of", leaves_of)
      .def("run_root", run_root);
  nb::class_<ClientRows>(module, "ClientRows")
      .def(nb::init<QueryPlan>())
      .def("add", add_rows)
      .def("run_query", run_query, WithoutGil());
  nb::class_<LeafTask>(module, "LeafTask")
      .def(nb::init<const QueryPlan&, std::uint32_t, const nb::bytes&>())
      .def("add", &LeafTask::add)
      .def("finish", &LeafTask::finish);
  module.def("fill_with_units", fill_with_units, nb::arg().noconvert(), nb::arg(), nb::arg());
}

}  // namespace sidehush::python
