#include <sidehush/report/detail/page.hpp>

#include <sidehush/io/text.hpp>

#include <fmt/core.h>

namespace sidehush::detail {
namespace {

// Blue and orange stay apart under every common kind of colour blindness.
constexpr std::string_view kPageStyle = R"css(
:root { color-scheme: light dark; --paper: #fff; --ink: #1b2230; --soft: #566074; --rule: #dfe3ea;
  --panel: #f5f6f9; --first: #1f66b8; --second: #d9730d; --event: #ebe6f7; --found: #b3261e; }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #14181f; --ink: #e6e9ef; --soft: #a0a9b9; --rule: #323a48; --panel: #1d232d;
    --first: #6aa9f4; --second: #f2a04e; --event: #352e4d; --found: #f58b82; } }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 28px 24px 40px; max-width: 1120px; background: var(--paper);
  color: var(--ink); font: 15px/1.5 system-ui, "Segoe UI", "Liberation Sans", sans-serif;
  overflow-wrap: anywhere; print-color-adjust: exact; }
header p { margin: 0; color: var(--soft); }
.badge { margin-left: 10px; padding: 3px 10px; border-radius: 12px; font-weight: 600;
  font-size: 13px; color: var(--paper); background: var(--soft); }
.found .badge { background: var(--found); }
h1 { margin: 12px 0 18px; font-size: 23px; line-height: 1.35; font-weight: 600; }
h2 { margin: 0 0 6px; font-size: 16px; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px;
  margin: 0; }
.figures div { padding: 10px 14px; border-radius: 8px; background: var(--panel); }
.figures dd { margin: 0; font-size: 19px; font-weight: 600; }
dt, th, figcaption, summary { color: var(--soft); font-size: 13px; font-weight: 400; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr));
  column-gap: 32px; }
section { margin-top: 24px; min-width: 0; break-inside: avoid; }
section p { margin: 0 0 8px; }
figure { margin: 0; }
summary { margin-top: 6px; cursor: pointer; }
table { width: 100%; margin-bottom: 8px; border-collapse: collapse;
  font-variant-numeric: tabular-nums; }
th, td { padding: 5px 0 5px 12px; border-bottom: 1px solid var(--rule); text-align: right; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
footer dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 16px; margin: 0;
  padding: 12px 14px; border-radius: 8px; background: var(--panel); align-items: baseline; }
footer dd { margin: 0; font: 13px/1.5 ui-monospace, "DejaVu Sans Mono", monospace;
  white-space: pre-wrap; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 0; padding: 0; list-style: none;
  font-size: 13px; }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px;
  border-radius: 2px; background: currentColor; }
svg { display: block; width: 100%; height: auto; }
svg text { fill: var(--soft); font-size: 12px; }
svg rect, svg circle, .area { fill: currentColor; }
.first { color: var(--first); } .second { color: var(--second); } .event { color: var(--event); }
.claim { color: var(--ink); } .pale { opacity: .42; } .area { opacity: .16; }
rect.event { shape-rendering: crispEdges; }
.grid { stroke: var(--rule); } .line { fill: none; stroke: currentColor; stroke-width: 2; }
.guide { fill: none; stroke: currentColor; stroke-dasharray: 4 4; }
svg text.claim { fill: currentColor; font-weight: 600; paint-order: stroke; stroke: var(--paper);
  stroke-width: 3; }
)css";

std::string definition(std::string_view name, std::string_view value) {
  if (value.empty()) return "";
  return fmt::format("<dt>{}</dt><dd>{}</dd>", html_text(name), html_text(value));
}

std::string page_header(const PageHead& head) {
  std::string figures;
  for (const KeyFigure& figure : head.figures) {
    figures += "<div>" + definition(figure.name, figure.value) + "</div>\n";
  }
  return fmt::format(
      "<header class='{}'>\n<p>sidehush {} <span class='badge'>{}</span></p>\n<h1>{}</h1>\n"
      "<dl class='figures'>\n{}</dl>\n</header>\n",
      head.found ? "found" : "", html_text(head.command), html_text(head.badge),
      html_text(head.verdict), figures);
}

std::string page_footer(const RunRecord& run) {
  const std::string record = definition("Command", run.command) +
                             definition("Version", "sidehush " SIDEHUSH_VERSION) +
                             definition("Input", run.input) + definition("SHA-256", run.sha256);
  return "<footer>\n" + html_section("To repeat this run", "<dl>" + record + "</dl>\n") +
         "</footer>\n";
}

}  // namespace

std::string html_text(std::string_view text, std::size_t max_characters) {
  constexpr std::string_view kMarkup = "&<>\"'";
  std::string html;
  for (const char c : printable(text, max_characters)) {
    if (kMarkup.find(c) == std::string_view::npos) {
      html += c;
    } else {
      html += fmt::format("&#{};", int{c});
    }
  }
  return html;
}

std::string html_table(const std::vector<std::vector<std::string>>& rows) {
  std::string html = "<table>\n";
  for (std::string_view tag = "th"; const std::vector<std::string>& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) html += fmt::format("<{0}>{1}</{0}>", tag, html_text(cell));
    html += "</tr>\n";
    tag = "td";
  }
  return html + "</table>\n";
}

std::string html_paragraph(std::string_view text) { return "<p>" + html_text(text) + "</p>\n"; }

std::string html_section(std::string_view heading, std::string_view html) {
  return fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", html_text(heading), html);
}

std::string html_page(const PageHead& head, std::string_view html, const RunRecord& run) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
      "<meta http-equiv='Content-Security-Policy' "
      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
      "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
      "<title>sidehush {}: {}</title>\n<style>{}</style>\n</head>\n"
      "<body>\n{}<main>\n{}</main>\n{}</body>\n</html>\n",
      html_text(head.command), html_text(head.badge), kPageStyle, page_header(head), html,
      page_footer(run));
}

}  // namespace sidehush::detail
