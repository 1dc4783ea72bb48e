#pragma once

#include <sidehush/audit/audit.hpp>
#include <sidehush/audit/conform.hpp>

#include <array>
#include <string>
#include <vector>

namespace sidehush {

/// Two distributions over the same bars, as the terminal and the HTML page draw them.
struct Histogram {
  struct Bar {
    std::string label;
    /// Each series' share of its rows, and the part of that share which is in the event.
    std::array<double, 2> share{};
    std::array<double, 2> in_event{};

    [[nodiscard]] bool touches_event() const { return in_event[0] > 0 || in_event[1] > 0; }
  };

  std::string axis;
  std::array<std::string, 2> series;
  std::vector<Bar> bars;

  [[nodiscard]] double largest_share() const;
  [[nodiscard]] bool has_event() const;
};

/// The witness's likelier and rarer input. Without a witness there are no bars.
[[nodiscard]] Histogram histogram_of(const AuditResult& result);

/// The observed rows and the law.
[[nodiscard]] Histogram histogram_of(const ConformResult& result);

/// A blank line, then at most a dozen lines of up to 80 columns; nothing if there are no bars.
/// Spec: OUTPUT-TEXT-STAYS-TEXT
[[nodiscard]] std::string terminal_histogram(const Histogram& histogram);

/// A share as a percentage to three digits, such as "12.5%".
[[nodiscard]] std::string format_share(double share);

}  // namespace sidehush
