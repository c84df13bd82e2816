#include "alldiff/engine/elimination.hpp"

#include <map>
#include <numeric>

namespace alldiff::engine {
namespace {

/// Coefficients read or written before it gives up: some milliseconds.
constexpr std::size_t kMostWork = 200'000;
constexpr std::uint64_t kTicksPerCoefficient = 10;

/// Larger rows are dropped. Within these, no sum or product below can overflow.
constexpr Wide kLargestCoefficient = Wide{1} << 30;
constexpr Wide kLargestBound = Wide{1} << 94;

class Elimination {
 public:
  explicit Elimination(Engine& engine) : engine_(engine), store_(engine.store()) {}

  std::optional<std::vector<Atom>> run(std::span<const Inequality> inequalities) {
    for (const Inequality& inequality : inequalities) {
      if (store_.is_true(inequality.condition)) read(inequality);
    }
    while (!contradiction_ && !rows_.empty() && work_ < kMostWork) eliminate(cheapest_variable());
    if (!contradiction_) return std::nullopt;

    std::vector<Atom> premises;
    std::vector<bool> used(origins_.size());
    used[*contradiction_] = true;
    for (std::size_t k = origins_.size(); k-- > 0;) {
      if (!used[k]) continue;
      if (origins_[k].premise) {
        premises.push_back(*origins_[k].premise);
      } else {
        used[origins_[k].first] = used[origins_[k].second] = true;
      }
    }
    return premises;
  }

 private:
  using Coefficients = std::map<VarIndex, Wide>;

  /// Where a row comes from: an atom, or two earlier rows.
  struct Origin {
    std::optional<Atom> premise;
    std::size_t first = 0, second = 0;
  };

  /// coefficients <= bound.
  struct Row {
    Coefficients coefficients;
    Wide bound;
    std::size_t origin;
  };

  std::size_t note(Origin origin) {
    origins_.push_back(origin);
    return origins_.size() - 1;
  }

  void charge(std::size_t work) {
    work_ += work;
    engine_.spend(kTicksPerCoefficient * work);
  }

  void read(const Inequality& inequality) {
    Row row{{}, inequality.bound, note({inequality.condition.is_true()})};
    for (const auto& [a, x] : inequality.sum) {
      if (magnitude(Wide{a}) > kLargestCoefficient) return;
      row.bound -= Wide{a} * x.offset;
      row.coefficients[x.var()] += is_negated(x.side) ? -a : a;
    }
    keep(std::move(row));
  }

  /// Of rows with the same coefficients only the tightest stays, and none that the bounds satisfy.
  void keep(Row row) {
    charge(1 + row.coefficients.size());
    std::erase_if(row.coefficients, [](const auto& entry) { return entry.second == 0; });
    if (row.coefficients.empty() && row.bound < 0) contradiction_ = row.origin;
    Value divisor = 0;
    for (const auto& [var, a] : row.coefficients)
      divisor = std::gcd(divisor, static_cast<Value>(a));
    if (divisor == 0) return;
    row.bound = floor_div<Wide>(row.bound, divisor);
    Wide most = 0;
    for (auto& [var, a] : row.coefficients) {
      if (magnitude(a /= divisor) > kLargestCoefficient) return;
      most += a * (a > 0 ? store_.max(View::of(var)) : store_.min(View::of(var)));
    }
    if (most <= row.bound || magnitude(row.bound) > kLargestBound) return;
    const auto [entry, is_new] =
        rows_.try_emplace(std::move(row.coefficients), row.bound, row.origin);
    if (row.bound < entry->second.first) entry->second = {row.bound, row.origin};
  }

  /// The one whose elimination adds the fewest rows.
  VarIndex cheapest_variable() {
    std::map<VarIndex, std::array<std::size_t, 2>> uses;
    for (const auto& [coefficients, rest] : rows_) {
      charge(coefficients.size());
      for (const auto& [var, a] : coefficients) ++uses[var][a > 0 ? 1 : 0];
    }
    const auto growth = [this](const auto& use) {
      return store_.fixed(View::of(use.first)) ? 0 : use.second[0] * use.second[1];
    };
    return std::ranges::min_element(uses, {}, growth)->first;
  }

  /// Each row that limits the variable from above is added to each that limits it from below. Its
  /// bounds are such rows too.
  void eliminate(VarIndex var) {
    const View x = View::of(var);
    std::vector<Row> above{{{{var, 1}}, store_.max(x), note({x.at_most(store_.max(x))})}};
    std::vector<Row> below{{{{var, -1}}, -store_.min(x), note({x.at_least(store_.min(x))})}};
    std::erase_if(rows_, [&](const auto& entry) {
      const auto own = entry.first.find(var);
      if (own == entry.first.end()) return false;
      (own->second > 0 ? above : below)
          .push_back({entry.first, entry.second.first, entry.second.second});
      return true;
    });
    for (std::size_t i = 0; i < above.size(); ++i) {
      for (std::size_t j = i == 0 ? 1 : 0; j < below.size() && !contradiction_ && work_ < kMostWork;
           ++j)
        keep(sum_without(var, above[i], below[j]));
    }
  }

  Row sum_without(VarIndex var, const Row& upper, const Row& lower) {
    const Wide u = -lower.coefficients.at(var);
    const Wide l = upper.coefficients.at(var);
    Row sum{upper.coefficients, u * upper.bound + l * lower.bound,
            note({std::nullopt, upper.origin, lower.origin})};
    for (auto& [other, a] : sum.coefficients) a *= u;
    for (const auto& [other, a] : lower.coefficients) sum.coefficients[other] += l * a;
    return sum;
  }

  Engine& engine_;
  const Store& store_;
  std::map<Coefficients, std::pair<Wide, std::size_t>> rows_;  // with their bounds and origins
  std::vector<Origin> origins_;
  std::optional<std::size_t> contradiction_;  // its origin
  std::size_t work_ = 0;
};

}  // namespace

std::optional<std::vector<Atom>> refute_by_elimination(Engine& engine,
                                                       std::span<const Inequality> inequalities) {
  return Elimination(engine).run(inequalities);
}

}  // namespace alldiff::engine
