#include <sidehush/report/html_report.hpp>

#include <sidehush/io/text.hpp>
#include <sidehush/report/audit_report.hpp>
#include <sidehush/report/conform_report.hpp>
#include <sidehush/report/detail/page.hpp>
#include <sidehush/report/detail/page_charts.hpp>
#include <sidehush/report/histogram.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace sidehush {
namespace {

using detail::html_paragraph;
using detail::html_section;
using detail::html_table;
using PageRows = std::vector<std::vector<std::string>>;

std::string shell_word(std::string_view word) {
  constexpr std::string_view kSafe =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,:/@%";
  if (!word.empty() && word.find_first_not_of(kSafe) == std::string_view::npos) {
    return std::string(word);
  }
  // Only $'...' can spell the characters that a page must not hold.
  const bool escapes = printable(word) != word;
  std::string quoted;
  for (const char c : word) {
    if (c == '\'') {
      quoted += escapes ? R"(\')" : R"('\'')";
    } else {
      quoted.append(escapes && c == '\\' ? 2 : 1, c);
    }
  }
  return (escapes ? "$'" : "'") + printable(quoted) + "'";
}

std::string grouped_digits(std::uint64_t count) {
  return fmt::format("{}", fmt::group_digits(count));
}

std::vector<std::string> frequency_row(const EventFrequency& seen, std::string limit) {
  return {seen.input, grouped_digits(seen.hits) + " of " + grouped_digits(seen.rows),
          format_share(static_cast<double>(seen.hits) / static_cast<double>(seen.rows)),
          std::move(limit)};
}

std::string witness_html(const AuditResult& result) {
  if (!result.witness) {
    return html_paragraph("The search found no event that one input gave more often than another.");
  }
  const Witness& witness = *result.witness;
  return "<p><b>" + detail::html_text(witness.event) + "</b></p>\n" +
         html_table(
             {{"Input", "Rows in the event", "Share", "Probability"},
              frequency_row(witness.likelier,
                            "≥ " + format_rounded_down(witness.likelier.limit, 4)),
              frequency_row(witness.rarer, "≤ " + format_rounded_up(witness.rarer.limit, 4))}) +
         html_paragraph(
             "The event was chosen on one random part of the rows and counted on the rest. "
             "Privacy needs p ≤ exp(ε) q + δ for its two probabilities, which gives the bound.");
}

std::string scope_html(const AuditResult& result) {
  PageRows rows{{"Neighbouring inputs", "Rows"}};
  const auto rows_of = [&](const std::string& label) {
    const auto input = std::ranges::find(result.inputs, label, &AuditedInput::label);
    return grouped_digits(input == result.inputs.end() ? 0 : input->rows);
  };
  for (const InputPair& pair : result.pairs) {
    rows.push_back(
        {pair.first + " and " + pair.second, rows_of(pair.first) + " and " + rows_of(pair.second)});
  }
  return html_table(rows) +
         html_paragraph("Each pair was tested both ways, taking every row as an independent run.") +
         (result.violation ? "" : html_paragraph(blind_spot_sentence(result)));
}

std::string deviations_html(const ConformResult& result) {
  if (result.deviations.empty()) {
    return html_paragraph(
        "No set of values that was tested is further from its expected count than chance "
        "explains. A small enough deviation would go unseen in this many rows.");
  }
  PageRows rows{{"Event", "Observed", "Expected", "p-value"}};
  for (const Deviation& deviation : result.deviations) {
    rows.push_back({deviation.event + (deviation.input ? ", on input " + *deviation.input : ""),
                    std::to_string(deviation.observed), expected_text(deviation),
                    p_value_text(deviation.p_value)});
  }
  return html_table(rows) +
         html_paragraph("The p-values are corrected for every event that was tried.");
}

}  // namespace

std::string shell_command(std::span<const std::string> words) {
  std::string command = "sidehush";
  for (const std::string& word : words) command += ' ' + shell_word(word);
  return command;
}

std::string audit_page(const AuditResult& result, const RunRecord& run) {
  std::uint64_t rows = 0;
  for (const AuditedInput& input : result.inputs) rows += input.rows;
  const detail::PageHead head{
      .command = "audit",
      .found = result.violation,
      .badge = result.violation ? "Violation" : "No violation found",
      .verdict = audit_verdict(result),
      .figures = {
          {"Claim", fmt::format("ε = {}, δ = {}", result.claimed_epsilon, result.claimed_delta)},
          {"Lower bound at that δ", "ε ≥ " + bound_text(result)},
          {"Confidence", fmt::format("{:.12g}%", 100 * result.confidence)},
          {"Rows", grouped_digits(rows)}}};
  const Histogram histogram = histogram_of(result);
  std::string body;
  if (!histogram.bars.empty()) {
    body += html_section("What each input gave", detail::inputs_figure(histogram));
  }
  body += html_section("The privacy curve against the claim", detail::curve_figure(result));
  body += html_section("The witness event", witness_html(result));
  body += html_section("What was tested", scope_html(result));
  return detail::html_page(head, body, run);
}

std::string conform_page(const ConformResult& result, const std::string& law,
                         const RunRecord& run) {
  const detail::PageHead head{
      .command = "conform",
      .found = !result.conforms,
      .badge = result.conforms ? "No deviation found" : "Deviates",
      .verdict = conform_verdict(result, law),
      .figures = {{"Evidence against the law", p_value_text(result.p_value)},
                  {"Level of the test", fmt::format("α = {}", result.alpha)},
                  {"Rows", grouped_digits(result.rows)}}};
  const Histogram histogram = histogram_of(result);
  std::string body;
  if (!histogram.bars.empty()) {
    body += html_section("The data against the law", detail::law_figure(histogram));
  }
  body += html_section("Where the data leave the law", deviations_html(result));
  return detail::html_page(head, body, run);
}

}  // namespace sidehush
