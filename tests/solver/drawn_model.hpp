#pragma once

/// Optimisation models whose optimum is found by trying their decisions, and ways to solve them.

#include <functional>
#include <map>
#include <string>

#include "alldiff/presolve/presolve.hpp"
#include "alldiff/search/worker.hpp"
#include "solver/catalogue.hpp"

namespace alldiff::testing {

/// A problem under construction, in which each variable is a decision or has a formula.
class DrawnModel {
 public:
  using Term = model::Term;
  using Formula = std::function<Wide(const Solution&)>;

  model::Problem problem;

  Term decision(const Domain& values);
  /// The caller adds the constraint that says the same.
  Term computed(const Domain& values, Formula formula);

  Term sum(const std::vector<Value>& coefficients, const model::Terms& terms, Value constant = 0);
  /// `index` stays within the entries.
  Term lookup(Term index, const std::vector<Value>& entries);
  Term absolute(Term x);
  Term maximum(Term x, Term y);
  /// Whether x - y stands in the relation to the constant.
  Term truth(Term x, Term y, model::Relation relation, Value constant);
  /// Makes the weighted sum the objective: as an equation, or as a bound on a multiple of it.
  void optimise(const std::vector<Value>& weights, const model::Terms& terms, bool maximise,
                Value factor);

  [[nodiscard]] Interval range(Term x) const;
  /// By the checker's judgement.
  [[nodiscard]] std::vector<Solution> solutions() const;
  /// An optimal one; empty if there is none.
  [[nodiscard]] Solution best() const;

 protected:
  std::size_t distinct_ = 0;  // so many of the first decisions are known to differ

 private:
  void extend(Solution& values, const std::function<void()>& visit) const;

  std::vector<Formula> formulas_;  // by variable; empty for a decision
};

/// One solve of a problem with a known optimum, under audit, by workers of the test's choosing.
class AuditedSolve {
 public:
  AuditedSolve(const model::Problem& problem, Solution best, std::uint64_t seed,
               const std::vector<std::string>& settings);

  [[nodiscard]] const model::Presolved& presolved() const { return presolved_; }

  /// Runs one worker to its end, and checks its bound after each short turn, and then its answer.
  /// Nothing if it does not apply.
  template <class Kind>
  std::optional<Statistics> alone() {
    search::SharedState shared(problem_, options_, request_);
    const search::Lane lane{shared, presolved_};
    if (presolved_.unsatisfiable || Kind::entry(lane) == search::Entry::stays_out)
      return std::nullopt;
    Kind worker(lane);
    return finish(worker, shared);
  }
  void in_portfolio(unsigned threads);

 private:
  Statistics finish(search::Worker& worker, const search::SharedState& shared) const;
  [[nodiscard]] std::optional<Value> optimum() const;

  const model::Problem& problem_;
  Options options_;
  search::Request request_;
  Stop never_;
  model::Presolved presolved_;
};

/// How often each path ran.
class PathCounts {
 public:
  void note(const std::string& path, bool ran) { counts_[path] += ran ? 1 : 0; }
  /// Prints the counts, and expects none to be 0.
  void report() const;

 private:
  std::map<std::string, int> counts_;
};

/// Calls `test` with ALLDIFF_MODELS seeds from ALLDIFF_FIRST_MODEL, until one fails.
void for_each_seed(int usual_count, const std::function<void(Random&)>& test);

}  // namespace alldiff::testing
