#include "alldiff/search/split.hpp"

#include <deque>

#include "alldiff/search/brancher.hpp"
#include "alldiff/search/worker.hpp"

namespace alldiff::search {
namespace {

using engine::View;

/// The shown variable that the model would branch on, or failing that the smallest.
std::optional<View> variable_to_split(const engine::Store& store, Brancher& brancher,
                                      const std::vector<View>& shown) {
  const std::optional<engine::Atom> decision = brancher.next();
  std::optional<View> smallest;
  for (View x : shown) {
    if (store.fixed(x)) continue;
    if (x.var() == decision->var()) return x;
    if (!smallest || store.size(x) < store.size(*smallest)) smallest = x;
  }
  return smallest;
}

}  // namespace

bool Pieces::cut(const model::Presolved& presolved, const Options& options, const Stop& stop,
                 const Tuning& tuning) {
  const std::lock_guard lock(cutting_);
  if (options.threads > 1 && !is_cut_) {
    subproblems = split(presolved, options,
                        tuning.count("split.pieces_per_thread") * options.threads, stop, tuning);
    is_cut_ = true;
  }
  return !subproblems.empty();
}

/// Halves domains, breadth first, so that the pieces are of like size.
std::vector<Subproblem> split(const model::Presolved& presolved, const Options& options,
                              std::size_t pieces, const Stop& stop, const Tuning& tuning) {
  model::Instance instance(presolved, {false, options.level}, stop);
  engine::Engine& engine = instance.engine;
  engine::Store& store = engine.store();
  confine(instance, options.subproblem);
  if (!engine.propagate()) return {};
  Brancher brancher(instance, options.seed, Brancher::Freedom::none, tuning);
  const std::vector<View> shown = shown_views(instance);

  std::vector<Subproblem> whole;
  std::deque<Subproblem> open{options.subproblem};
  // Dead ends do not count as pieces, so the effort needs a limit of its own.
  for (std::size_t steps = 0; !open.empty() && open.size() + whole.size() < pieces &&
                              steps / tuning.count("split.steps_per_piece") < pieces;
       ++steps) {
    Subproblem piece = std::move(open.front());
    open.pop_front();
    engine.backtrack_to(0);
    engine.push_level();
    const auto imposed = [&](Restriction r) { return store.impose(instance.atom(r), {}); };
    if (!std::all_of(piece.begin(), piece.end(), imposed) || !engine.propagate()) continue;
    const std::optional<View> x = variable_to_split(store, brancher, shown);
    if (!x) {
      whole.push_back(std::move(piece));
      continue;
    }
    const engine::Atom lower_half = x->at_most((Wide{store.min(*x)} + store.max(*x)) >> 1);
    for (engine::Atom half : {lower_half, ~lower_half}) {
      open.emplace_back(piece).push_back(instance.restriction(half));
    }
  }
  whole.insert(whole.end(), open.begin(), open.end());
  return whole;
}

}  // namespace alldiff::search
