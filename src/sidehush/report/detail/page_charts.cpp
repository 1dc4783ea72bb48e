#include <sidehush/report/detail/page_charts.hpp>

#include <sidehush/io/text.hpp>
#include <sidehush/report/detail/page.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sidehush::detail {
namespace {

/// A drawing with a value axis from 0 upwards. Places across it run from 0 to 1.
class ChartCanvas {
 public:
  /// `unit` follows the numbers on the value axis, which reaches at least `largest`.
  ChartCanvas(double largest, std::string_view unit) {
    const double rough = (largest > 0 ? largest : 1) / 4;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {10.0, 5.0, 2.5, 2.0, 1.0}) {
      if (multiple * power >= rough) step_ = multiple * power;
    }
    const int steps = static_cast<int>(std::ceil(4 * rough / step_));
    top_ = steps * step_;
    for (int step = 0; step <= steps; ++step) {
      grid_ += fmt::format("<path class='grid' d='M{}H{}'/>", point(0, step * step_), x(1));
      grid_ += fmt::format("<text x='{}' y='{:.1f}' text-anchor='end'>{:g}{}</text>\n", kLeft - 8,
                           y(step * step_) + 4, step * step_, unit);
    }
  }

  [[nodiscard]] std::string point(double place, double value) const {
    return fmt::format("{:.1f},{:.1f}", x(place), y(value));
  }

  /// Shades the full height, behind the grid.
  void band(double from, double to) { behind_ += rectangle("event", from, to, kBottom - kTop); }

  /// Any value above 0 shows.
  void bar(std::string_view style, double from, double to, double value) {
    if (value > 0) marks_ += rectangle(style, from, to, std::max(1.0, kBottom - y(value)));
  }

  void path(std::string_view style, std::string_view points) {
    marks_ += fmt::format("<path class='{}' d='M{}'/>\n", style, points);
  }

  void dot(std::string_view style, double place, double value) {
    marks_ += fmt::format("<circle class='{}' cx='{:.1f}' cy='{:.1f}' r='4.5'/>\n", style, x(place),
                          y(value));
  }

  void annotate(double place, double value, std::string_view text) {
    const bool leftwards = place > 0.5;
    marks_ += fmt::format("<text class='claim' x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n",
                          x(place) + (leftwards ? -8 : 8), y(value) - 7,
                          leftwards ? "end" : "start", html_text(text));
  }

  void tick(double place, std::string_view label, std::size_t max_characters) {
    grid_ += fmt::format("<path class='grid' d='M{}v5'/>", point(place, 0));
    const double half = kCharacterWidth *
                        static_cast<double>(std::min(printable(label).size(), max_characters + 3)) /
                        2;
    grid_ += fmt::format("<text x='{:.1f}' y='{}' text-anchor='middle'>{}</text>\n",
                         std::clamp(x(place), half, kWidth - half), kBottom + 19,
                         html_text(label, max_characters));
  }

  /// About how many characters fit side by side under the plot.
  [[nodiscard]] static double characters_across() { return (x(1) - x(0)) / kCharacterWidth; }

  [[nodiscard]] std::string svg(std::string_view description, std::string_view axis) const {
    return fmt::format(
        "<svg viewBox='0 0 {} {}' role='img' aria-label='{}'>\n{}{}{}"
        "<text x='{:.1f}' y='{}' text-anchor='middle'>{}</text>\n</svg>\n",
        kWidth, kBottom + 46, html_text(description), behind_, grid_, marks_, x(0.5), kBottom + 38,
        html_text(axis, 60));
  }

 private:
  static constexpr double kWidth = 520;
  static constexpr double kCharacterWidth = 7.5;
  static constexpr double kLeft = 62;
  static constexpr double kRightMargin = 18;
  static constexpr double kTop = 18;
  static constexpr double kBottom = 236;

  [[nodiscard]] static double x(double place) {
    return kLeft + place * (kWidth - kLeft - kRightMargin);
  }
  [[nodiscard]] double y(double value) const { return kBottom - value / top_ * (kBottom - kTop); }

  [[nodiscard]] static std::string rectangle(std::string_view style, double from, double to,
                                             double height) {
    return fmt::format("<rect class='{}' x='{:.3f}' y='{:.1f}' width='{:.3f}' height='{:.1f}'/>\n",
                       style, x(from), kBottom - height, x(to) - x(from), height);
  }

  double step_ = 1;
  double top_ = 1;
  std::string behind_;
  std::string grid_;
  std::string marks_;
};

std::string legend_entry(std::string_view style, std::string_view name) {
  return fmt::format("<li><i class='{}'></i>{}</li>", style, html_text(name, 60));
}

std::string figure_html(std::string_view legend, std::string_view svg, std::string_view caption,
                        const std::vector<std::vector<std::string>>& data) {
  return fmt::format(
      "<figure>\n<ul class='legend'>{}</ul>\n{}<figcaption>{}</figcaption>\n</figure>\n"
      "<details><summary>The numbers</summary>\n{}</details>\n",
      legend, svg, html_text(caption), html_table(data));
}

/// The place of the point `within` (0 to 1) of bar number `index`.
double bar_place(const Histogram& histogram, std::size_t index, double within) {
  return (static_cast<double>(index) + within) / static_cast<double>(histogram.bars.size());
}

/// Labels every bar if there is room, and otherwise some at even steps.
void label_bars(const Histogram& histogram, ChartCanvas& canvas) {
  constexpr std::size_t kLongestTick = 18;
  std::size_t longest = 1;
  for (const Histogram::Bar& bar : histogram.bars)
    longest = std::max(longest, printable(bar.label).size());
  const double room = ChartCanvas::characters_across() * bar_place(histogram, 1, 0);
  const auto needed = static_cast<double>(std::min(longest, kLongestTick) + 2);
  const auto stride = static_cast<std::size_t>(std::ceil(needed / room));
  for (std::size_t index = stride / 2; index < histogram.bars.size(); index += stride) {
    canvas.tick(bar_place(histogram, index, 0.5), histogram.bars[index].label, kLongestTick);
  }
}

/// `kind` comes before the name of each series.
std::string histogram_figure(const Histogram& histogram, ChartCanvas& canvas,
                             const std::string& kind, std::string_view caption) {
  label_bars(histogram, canvas);
  std::string legend = legend_entry("first", kind + histogram.series[0]) +
                       legend_entry("second", kind + histogram.series[1]);
  if (histogram.has_event()) legend += legend_entry("event", "the witness event");
  std::vector<std::vector<std::string>> data{
      {histogram.axis, histogram.series[0], histogram.series[1]}};
  for (const Histogram::Bar& bar : histogram.bars) {
    data.push_back({bar.label, format_share(bar.share[0]), format_share(bar.share[1])});
  }
  return figure_html(legend, canvas.svg("Histogram of " + histogram.axis, histogram.axis), caption,
                     data);
}

/// A logarithmic axis for δ, with 0 set apart at the left.
class DeltaAxis {
 public:
  explicit DeltaAxis(const std::vector<CurvePoint>& curve) {
    for (const CurvePoint& point : curve) {
      if (point.delta > 0) decades_ = std::max(decades_, std::ceil(-std::log10(point.delta)));
    }
  }

  [[nodiscard]] double place(double delta) const {
    return delta > 0 ? 1 + (1 - kZeroGap) * std::log10(delta) / decades_ : 0;
  }

  void label(ChartCanvas& canvas) const {
    canvas.tick(0, "0", 1);
    const int stride = static_cast<int>(std::ceil(decades_ / 8));
    for (int decade = 0; decade <= decades_; decade += stride) {
      canvas.tick(place(std::pow(10, -decade)), decade == 0 ? "1" : fmt::format("1e-{}", decade),
                  8);
    }
  }

 private:
  static constexpr double kZeroGap = 0.08;
  double decades_ = 1;
};

}  // namespace

std::string inputs_figure(const Histogram& histogram) {
  ChartCanvas canvas(100 * histogram.largest_share(), "%");
  for (std::size_t index = 0; index < histogram.bars.size(); ++index) {
    const Histogram::Bar& bar = histogram.bars[index];
    const auto place = [&](double within) { return bar_place(histogram, index, within); };
    if (bar.touches_event()) canvas.band(place(0), place(1));
    canvas.bar("first pale", place(0.1), place(0.5), 100 * bar.share[0]);
    canvas.bar("first", place(0.1), place(0.5), 100 * bar.in_event[0]);
    canvas.bar("second pale", place(0.5), place(0.9), 100 * bar.share[1]);
    canvas.bar("second", place(0.5), place(0.9), 100 * bar.in_event[1]);
  }
  return histogram_figure(histogram, canvas, "input ",
                          "The share of each input's rows. Rows in the event are drawn solid, on "
                          "a shaded ground.");
}

std::string law_figure(const Histogram& histogram) {
  ChartCanvas canvas(100 * histogram.largest_share(), "%");
  std::string law;
  for (std::size_t index = 0; index < histogram.bars.size(); ++index) {
    const Histogram::Bar& bar = histogram.bars[index];
    const auto place = [&](double within) { return bar_place(histogram, index, within); };
    canvas.bar("first pale", place(0.08), place(0.92), 100 * bar.share[0]);
    law += canvas.point(place(0), 100 * bar.share[1]) + ' ';
    law += canvas.point(place(1), 100 * bar.share[1]) + ' ';
  }
  canvas.path("second line", law);
  return histogram_figure(
      histogram, canvas, "",
      "The share of the rows in each range, and the share that the law expects. "
      "Far outliers are tested but not drawn.");
}

std::string curve_figure(const AuditResult& result) {
  double largest = result.claimed_epsilon;
  for (const CurvePoint& point : result.curve) largest = std::max(largest, point.epsilon);
  ChartCanvas canvas(1.05 * largest, "");
  const DeltaAxis axis(result.curve);
  axis.label(canvas);

  // A bound holds for every smaller δ too, so steps never claim more than was shown.
  std::string steps;
  std::vector<std::vector<std::string>> data{{"δ", "ε is at least"}};
  for (double from = 0; const CurvePoint& point : result.curve) {
    const double to = axis.place(point.delta);
    steps += canvas.point(from, point.epsilon) + ' ' + canvas.point(to, point.epsilon) + ' ';
    from = to;
    data.push_back({fmt::format("{}", point.delta), format_rounded_down(point.epsilon, 4)});
  }
  canvas.path("first area", steps + canvas.point(1, 0) + ' ' + canvas.point(0, 0));
  canvas.path("first line", steps);

  const double place = axis.place(result.claimed_delta);
  const double epsilon = result.claimed_epsilon;
  canvas.path("claim guide", canvas.point(0, epsilon) + ' ' + canvas.point(place, epsilon) + ' ' +
                                 canvas.point(place, 0));
  canvas.dot("claim", place, epsilon);
  canvas.annotate(place, epsilon, "the claim");
  return figure_html(legend_entry("first", "lower bound on ε") + legend_entry("claim", "the claim"),
                     canvas.svg("Lower bound on epsilon against delta", "δ"),
                     "The data rule out every (ε, δ) in the shaded area, all at the one "
                     "confidence. They vouch for nothing above it.",
                     data);
}

}  // namespace sidehush::detail
