#include <sidehush/report/histogram.hpp>

#include <sidehush/io/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace sidehush {
namespace {

constexpr std::size_t kMostListedBars = 10;
constexpr std::size_t kShownLabel = 14;
constexpr std::size_t kStandingWidth = 60;
constexpr int kListedBarCells = 18;
constexpr int kColumnCells = 3;

/// How many eighths of cell number `cell` a bar fills. Any share above 0 fills some of the first.
std::size_t filled_eighths(double share, double largest, int cells, int cell) {
  const double length = share > 0 ? std::max(1.0, std::round(share / largest * cells * 8)) : 0;
  return static_cast<std::size_t>(std::clamp(length - cell * 8, 0.0, 8.0));
}

/// Escapes can make a label longer than its characters, so it is cut after them.
std::string short_label(std::string_view label) { return printable(printable(label), kShownLabel); }

/// One line for each bar, with its label.
std::string listed_bars(const Histogram& histogram) {
  constexpr std::array kEighths{" ", "▏", "▎", "▍", "▌", "▋", "▊", "▉", "█"};
  const double largest = histogram.largest_share();
  std::string text =
      fmt::format("  {:>17}  {:<27} {}\n", short_label(histogram.axis),
                  short_label(histogram.series[0]), short_label(histogram.series[1]));
  for (const Histogram::Bar& bar : histogram.bars) {
    text += fmt::format("  {:>17}{}", short_label(bar.label), bar.touches_event() ? '*' : ' ');
    for (const double share : bar.share) {
      text += ' ';
      for (int cell = 0; cell < kListedBarCells; ++cell) {
        text += kEighths.at(filled_eighths(share, largest, kListedBarCells, cell));
      }
      text += fmt::format(" {:<8}", format_share(share));
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text + (histogram.has_event() ? "  * has rows in the event\n" : "");
}

/// One column for each bar, with the series one above the other.
std::string standing_bars(const Histogram& histogram) {
  constexpr std::array kEighths{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const double largest = histogram.largest_share();
  const std::size_t width = std::clamp<std::size_t>(kStandingWidth / histogram.bars.size(), 1, 3);
  std::string text;
  const auto add_line = [&](std::string_view title, const auto& glyph) {
    text += fmt::format("  {:>17} ", short_label(title));
    for (const Histogram::Bar& bar : histogram.bars) {
      for (std::size_t copy = 0; copy < width; ++copy) text += glyph(bar);
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  };
  for (const std::size_t series : {0U, 1U}) {
    for (int cell = kColumnCells - 1; cell >= 0; --cell) {
      add_line(cell == 0 ? histogram.series.at(series) : "", [&](const Histogram::Bar& bar) {
        return kEighths.at(filled_eighths(bar.share.at(series), largest, kColumnCells, cell));
      });
    }
  }
  if (histogram.has_event()) {
    add_line("the event",
             [](const Histogram::Bar& bar) { return bar.touches_event() ? '^' : ' '; });
  }
  constexpr std::size_t kShownEnd = 22;
  return text + fmt::format("  {:>17} from [{}] to [{}]\n", short_label(histogram.axis),
                            printable(histogram.bars.front().label, kShownEnd),
                            printable(histogram.bars.back().label, kShownEnd));
}

}  // namespace

double Histogram::largest_share() const {
  double largest = 0;
  for (const Bar& bar : bars) largest = std::max({largest, bar.share[0], bar.share[1]});
  return largest;
}

bool Histogram::has_event() const { return std::ranges::any_of(bars, &Bar::touches_event); }

Histogram histogram_of(const AuditResult& result) {
  if (!result.witness) return {};
  const Witness& witness = *result.witness;
  Histogram histogram{witness.plot.axis, {witness.likelier.input, witness.rarer.input}, {}};
  std::array<double, 2> rows{};
  for (const WitnessBar& bar : witness.plot.bars) {
    rows[0] += static_cast<double>(bar.rows[0]);
    rows[1] += static_cast<double>(bar.rows[1]);
  }
  const auto shares = [&](const std::array<std::uint64_t, 2>& counts) {
    return std::array{static_cast<double>(counts[0]) / rows[0],
                      static_cast<double>(counts[1]) / rows[1]};
  };
  for (const WitnessBar& bar : witness.plot.bars) {
    histogram.bars.push_back({bar.label, shares(bar.rows), shares(bar.in_event)});
  }
  return histogram;
}

Histogram histogram_of(const ConformResult& result) {
  Histogram histogram{"value - base", {"observed", "expected"}, {}};
  const auto rows = static_cast<double>(result.rows);
  for (const ConformBin& bin : result.bins) {
    histogram.bars.push_back({bin.first == bin.last ? std::to_string(bin.first)
                                                    : fmt::format("{} to {}", bin.first, bin.last),
                              {static_cast<double>(bin.observed) / rows, bin.expected / rows}});
  }
  return histogram;
}

std::string terminal_histogram(const Histogram& histogram) {
  if (histogram.bars.empty()) return "";
  const bool few = histogram.bars.size() <= kMostListedBars;
  return '\n' + (few ? listed_bars(histogram) : standing_bars(histogram));
}

std::string format_share(double share) { return fmt::format("{:.3g}%", 100 * share); }

}  // namespace sidehush
