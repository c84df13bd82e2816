// Our `domain` filter as a propagator inside Gecode, beside Gecode's own `distinct`.
//
// Usage: gecode_propagator ORDER FAILURES
// Searches for completions of a Latin square with each, checks that the two walk the same tree,
// and prints a row of a table: the order, the failures, both times and their ratio.

#include <algorithm>
#include <alldiff/filter.hpp>
#include <chrono>
#include <cstdio>
#include <gecode/int.hh>
#include <gecode/search.hh>
#include <random>

namespace {

using Gecode::ExecStatus;
using Gecode::Space;
using Gecode::Int::IntView;

/// Gecode's variables as an alldiff::DomainStore.
struct GecodeDomains {
  Space& home;
  Gecode::ViewArray<IntView>& x;

  [[nodiscard]] std::size_t size() const { return x.size(); }

  template <class Visit>
  void for_each_run(std::size_t i, Visit visit) const {
    for (Gecode::Int::ViewRanges<IntView> run(x[i]); run(); ++run) visit({run.min(), run.max()});
  }

  void remove(std::size_t i, alldiff::Interval run) {
    Gecode::Iter::Ranges::Singleton values(run.lo, run.hi);
    x[i].minus_r(home, values, false);
  }
};

/// All copies of the propagator share one filter, since backtracking has nothing to restore in it.
/// It drops fixed variables, whose values the cheaper propagator beside it has removed by then.
class AllDifferent : public Gecode::NaryPropagator<IntView, Gecode::Int::PC_INT_DOM> {
 public:
  /// The filter must outlive the search, which must have one thread.
  static void post(Space& home, const Gecode::IntVarArgs& variables, alldiff::Filter& filter) {
    Gecode::distinct(home, variables, Gecode::IPL_VAL);
    Gecode::ViewArray<IntView> views(home, variables);
    if (!home.failed()) new (home) AllDifferent(home, views, filter);
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*unused*/) override {
    x.size(std::remove_if(x.begin(), x.end(), [](IntView v) { return v.assigned(); }) - x.begin());
    if (x.size() < 3) return home.ES_SUBSUMED(*this);
    const alldiff::Outcome outcome = filter_.narrow(GecodeDomains{home, x});
    return outcome == alldiff::Outcome::failed ? Gecode::ES_FAILED : Gecode::ES_FIX;
  }

  [[nodiscard]] Gecode::PropCost cost(const Space& /*unused*/,
                                      const Gecode::ModEventDelta& /*unused*/) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, x.size());
  }

  Gecode::Actor* copy(Space& home) override { return new (home) AllDifferent(home, *this); }

  std::size_t dispose(Space& home) override {
    NaryPropagator::dispose(home);
    return sizeof(*this);
  }

 private:
  AllDifferent(Space& home, Gecode::ViewArray<IntView>& views, alldiff::Filter& filter)
      : NaryPropagator(home, views), filter_(filter) {}
  AllDifferent(Space& home, AllDifferent& other)
      : NaryPropagator(home, other), filter_(other.filter_) {}

  alldiff::Filter& filter_;
};

/// A Latin square with about 45% of its cells erased, which makes completing it hard.
class Square : public Space {
 public:
  /// With no filters it uses Gecode's own, and otherwise one for each row and column.
  Square(int order, std::vector<alldiff::Filter>& filters)
      : cells_(*this, order * order, 0, order - 1) {
    std::mt19937 random(order);
    for (int cell = 0; cell < order * order; ++cell) {
      const int symbol = (cell / order + cell % order) % order;
      if (random() % 100 >= 45) Gecode::rel(*this, cells_[cell], Gecode::IRT_EQ, symbol);
    }
    for (int line = 0; line < 2 * order; ++line) {
      const Gecode::IntVarArgs cells = line < order ? cells_.slice(line * order, 1, order)
                                                    : cells_.slice(line - order, order, order);
      if (filters.empty()) {
        Gecode::distinct(*this, cells, Gecode::IPL_DOM);
      } else {
        AllDifferent::post(*this, cells, filters[line]);
      }
    }
    Gecode::branch(*this, cells_, Gecode::INT_VAR_SIZE_MIN(), Gecode::INT_VAL_MIN());
  }

  Square(Square& other) : Space(other) { cells_.update(*this, other.cells_); }
  Space* copy() override { return new Square(*this); }

 private:
  Gecode::IntVarArray cells_;
};

struct Walk {
  Gecode::Search::Statistics tree;
  double seconds = 0;
};

Walk walk(int order, unsigned long failures, bool embedded) {
  const auto start = std::chrono::steady_clock::now();
  std::vector<alldiff::Filter> filters(embedded ? 2 * order : 0);
  Square root(order, filters);
  Gecode::Search::FailStop stop(failures - 1);
  Gecode::Search::Options options;
  options.stop = &stop;
  Gecode::DFS<Square> search(&root, options);
  while (const Square* solution = search.next()) delete solution;
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return {search.statistics(), taken.count()};
}

}  // namespace

int main(int argc, char** argv) {
  const int order = argc == 3 ? std::atoi(argv[1]) : 0;
  const int failures = argc == 3 ? std::atoi(argv[2]) : 0;
  if (order < 1 || order > 1000 || failures < 1) {
    std::fputs("usage: gecode_propagator ORDER FAILURES, with an order from 1 to 1000\n", stderr);
    return 2;
  }
  const Walk theirs = walk(order, failures, false);
  const Walk ours = walk(order, failures, true);
  if (ours.tree.node != theirs.tree.node || ours.tree.fail != theirs.tree.fail) {
    std::fprintf(stderr, "the trees differ: %lu nodes, not %lu\n", ours.tree.node,
                 theirs.tree.node);
    return 1;
  }
  std::printf("| %d | %lu | %lu | %.2f s | %.2f s | %.2f |\n", order, ours.tree.node,
              ours.tree.fail, theirs.seconds, ours.seconds, theirs.seconds / ours.seconds);
}
