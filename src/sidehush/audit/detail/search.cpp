#include <sidehush/audit/detail/search.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include <sidehush/audit/detail/features.hpp>

namespace sidehush::detail {
namespace {

constexpr double kBinResolution = 128;
constexpr std::size_t kMostConditions = 4;
constexpr double kCautionPerCondition = 0.5;
/// Other things equal, an event on the columns themselves is easier to read.
constexpr double kCautionForFormulas = 0.25;

Goal with_caution(Goal goal, double more) {
  goal.caution += more;
  return goal;
}

/// A run of one feature's bins.
struct Span {
  const Bins* bins = nullptr;
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A conjunction of spans, with its hits (likelier input first) and their forecast.
struct Box {
  std::vector<Span> spans;
  Weights hits{};
  double forecast = -kUnbounded;
};

/// Grows a box greedily for one goal and direction, moving its earlier sides after each new one.
class BoxSearch {
 public:
  BoxSearch(const Pool& pool, std::size_t likelier, const Goal& goal, const Weights& test_rows)
      : pool_(pool), likelier_(likelier), goal_(goal), test_rows_(test_rows) {}

  [[nodiscard]] Weights oriented(const Weights& by_side) const {
    return {by_side[likelier_], by_side[1 - likelier_]};
  }

  /// The best box with one more span than `base`. It has no spans if there is none.
  [[nodiscard]] Box extended(const std::vector<Span>& base, std::span<const Bins> features) const {
    const std::vector<std::uint32_t> inside = members(base);
    const double complexity = kCautionPerCondition * static_cast<double>(base.size());
    const Forecast forecast(with_caution(goal_, complexity), oriented(pool_.totals()),
                            oriented(test_rows_));
    Box best;
    for (const Bins& bins : features) {
      if (std::ranges::find(base, &bins, &Span::bins) == base.end()) {
        scan(bins, base.empty() ? bins.histogram() : histogram(bins, inside), forecast, best);
      }
    }
    if (!best.spans.empty()) {
      best.spans.insert(best.spans.begin(), base.begin(), base.end());
    }
    return best;
  }

  [[nodiscard]] Box grown(Box box, std::span<const Bins> features) const {
    while (!box.spans.empty() && box.spans.size() < kMostConditions) {
      Box larger = refitted(extended(box.spans, features));
      if (larger.forecast <= box.forecast) {
        break;
      }
      box = std::move(larger);
    }
    return box;
  }

 private:
  /// Chooses each span again given the others, twice round, which restores their order.
  [[nodiscard]] Box refitted(Box box) const {
    for (std::size_t turn = 0; turn < 2 * box.spans.size(); ++turn) {
      std::ranges::rotate(box.spans, box.spans.begin() + 1);
      Box moved = extended({box.spans.begin(), box.spans.end() - 1}, {box.spans.back().bins, 1});
      if (moved.forecast > box.forecast) {
        box = std::move(moved);
      }
    }
    return box;
  }

  [[nodiscard]] std::vector<std::uint32_t> members(const std::vector<Span>& spans) const {
    std::vector<std::uint32_t> inside(spans.empty() ? 0 : pool_.entries().size());
    std::size_t size = 0;
    for (std::uint32_t entry = 0; entry < inside.size(); ++entry) {
      std::size_t met = 1;
      for (const Span& span : spans) {
        met &= span.bins->of_entry(entry) - span.first <= span.last - span.first ? 1U : 0U;
      }
      inside[size] = entry;
      size += met;
    }
    inside.resize(size);
    return inside;
  }

  [[nodiscard]] std::vector<Weights> histogram(const Bins& bins,
                                               const std::vector<std::uint32_t>& inside) const {
    std::vector<Weights> weights(bins.count());
    for (const std::uint32_t entry : inside) {
      weights[bins.of_entry(entry)][pool_.entries()[entry].side] += pool_.entries()[entry].weight;
    }
    return weights;
  }

  /// Tries every tail, every symbol, and overlapping windows of 1, 2, 4, … bins.
  void scan(const Bins& bins, const std::vector<Weights>& weights, const Forecast& forecast,
            Box& best) const {
    std::vector<Weights> below(1);
    for (const Weights& bin : weights) {
      below.push_back({below.back()[0] + bin[0], below.back()[1] + bin[1]});
    }
    const Weights rows = oriented(pool_.totals());
    const auto consider = [&](std::size_t first, std::size_t end) {
      const Weights hits =
          oriented({below[end][0] - below[first][0], below[end][1] - below[first][1]});
      if (hits[0] * rows[1] <= hits[1] * rows[0]) {
        return;
      }
      if (const double expected = forecast(hits); expected > best.forecast) {
        best = {{{&bins, first, end - 1}}, hits, expected};
      }
    };
    const std::size_t numeric = bins.numeric_count();
    for (std::size_t bin = 0; bin < numeric; ++bin) {
      consider(bin, numeric);
      consider(0, bin + 1);
    }
    for (std::size_t bin = numeric; bin < bins.named_count(); ++bin) {
      consider(bin, bin + 1);
    }
    // A score is already in order of likelihood ratio.
    for (std::size_t width = 1; width < numeric && !bins.feature()->is_score(); width *= 2) {
      for (std::size_t first = 1; first + width < numeric; first += (width + 3) / 4) {
        consider(first, first + width);
      }
    }
  }

  const Pool& pool_;
  std::size_t likelier_;
  Goal goal_;
  Weights test_rows_;
};

/// Runs the box search over one pair's pools and collects what it finds.
class PairSearch {
 public:
  PairSearch(const std::array<SearchInput, 2>& pair, const std::vector<Goal>& goals,
             const std::function<void()>& checkpoint)
      : pair_(pair), goals_(goals), checkpoint_(checkpoint) {}

  [[nodiscard]] Pool pool_of(std::initializer_list<Rows SearchRows::*> parts) const {
    Pool pool;
    for (const auto part : parts) {
      pool.add(pair_[0].rows->*part, 0);
      pool.add(pair_[1].rows->*part, 1);
    }
    return pool;
  }

  void add_bins(const std::vector<FeaturePointer>& features, const Pool& pool,
                std::vector<Bins>& bins) const {
    for (const FeaturePointer& feature : features) {
      checkpoint_();
      bins.emplace_back(feature, pool, kBinResolution);
    }
  }

  /// Keeps the best single condition, and the box grown from it, for each goal and direction.
  void run(const Pool& pool, std::span<const Bins> features, double complexity) {
    for (const Goal& goal : goals_) {
      for (const std::size_t likelier : {0U, 1U}) {
        checkpoint_();
        const BoxSearch search(pool, likelier, with_caution(goal, complexity),
                               {pair_[0].test_rows, pair_[1].test_rows});
        const Box single = search.extended({}, features);
        for (const Box& box : {single, search.grown(single, features)}) {
          keep(box, likelier, search.oriented(pool.totals()), complexity);
        }
      }
    }
  }

  [[nodiscard]] std::vector<Candidate> take() { return std::move(found_); }

 private:
  void keep(const Box& box, std::size_t likelier, const Weights& rows, double complexity) {
    if (box.spans.empty()) {
      return;
    }
    Candidate candidate{.event = {},
                        .inputs = {pair_[likelier].index, pair_[1 - likelier].index},
                        .hits = box.hits,
                        .rows = rows,
                        .complexity = complexity + kCautionPerCondition *
                                                       static_cast<double>(box.spans.size() - 1)};
    if (std::ranges::any_of(found_, [&](const Candidate& c) { return c.resembles(candidate); })) {
      return;
    }
    for (const Span& span : box.spans) {
      candidate.event.conditions.push_back(
          {span.bins->feature(), span.bins->range(span.first, span.last)});
    }
    found_.push_back(std::move(candidate));
  }

  const std::array<SearchInput, 2>& pair_;
  const std::vector<Goal>& goals_;
  const std::function<void()>& checkpoint_;
  std::vector<Candidate> found_;
};

void search_plain_events(const Schema& schema, PairSearch& search) {
  const Pool pool = search.pool_of({&SearchRows::fit, &SearchRows::tune});
  if (!pool.has_both_sides()) {
    return;
  }
  std::vector<Bins> bins;
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    search.add_bins({column_feature(schema, column)}, pool, bins);
  }
  search.run(pool, bins, 0);
  search.add_bins(derived_features(schema, pool), pool, bins);
  search.run(pool, bins, kCautionForFormulas);
}

void search_scores(const Schema& schema, PairSearch& search) {
  const Pool fit = search.pool_of({&SearchRows::fit});
  const Pool tune = search.pool_of({&SearchRows::tune});
  if (!fit.has_both_sides() || !tune.has_both_sides()) {
    return;
  }
  std::vector<Bins> bins;
  search.add_bins(fitted_scores(schema, fit), tune, bins);
  for (const Bins& score : bins) {
    search.run(tune, {&score, 1}, 0);
  }
}

}  // namespace

// On the scale of square roots, the standard error of a frequency is about 1 / (2 sqrt(rows)).
Forecast::Forecast(const Goal& goal, const Weights& rows, const Weights& test_rows)
    : delta_(goal.delta), rows_(rows), unseen_(1 / (test_rows[1] + 1)) {
  // Close to the normal quantile of each limit's risk.
  const double errors = std::sqrt(2 * std::log(2 / (1 - goal.confidence))) - 0.7;
  for (const std::size_t side : {0U, 1U}) {
    spread_[side] =
        (goal.caution / std::sqrt(rows[side]) + errors / std::sqrt(test_rows[side] + 1)) / 2;
  }
}

double Forecast::operator()(const Weights& hits) const {
  const double likelier = hits[0] / rows_[0];
  const double rarer = hits[1] / rows_[1];
  const double low = std::sqrt(likelier) - spread_[0] * std::sqrt(1 - likelier);
  const double high = std::sqrt(rarer + unseen_) + spread_[1] * std::sqrt(1 - rarer);
  return (low * std::abs(low) - delta_) / (high * high);
}

double Candidate::forecast(const Goal& goal, const Weights& test_rows) const {
  return Forecast(with_caution(goal, complexity), rows, test_rows)(hits);
}

bool Candidate::resembles(const Candidate& other) const {
  return inputs == other.inputs && hits == other.hits && rows == other.rows;
}

std::vector<Candidate> search_pair(const Schema& schema, const std::array<SearchInput, 2>& pair,
                                   const std::vector<Goal>& goals,
                                   const std::function<void()>& checkpoint) {
  PairSearch search(pair, goals, checkpoint);
  search_plain_events(schema, search);
  search_scores(schema, search);
  return search.take();
}

std::size_t most_search_rows(const Schema& schema, std::size_t work) {
  const std::size_t features = 4 * schema.columns.size() + 4;
  return std::max<std::size_t>(work / features / 4, 1000);
}

}  // namespace sidehush::detail
