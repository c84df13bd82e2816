#include "alldiff/presolve/lines.hpp"

#include <algorithm>
#include <unordered_map>

#include "alldiff/presolve/clique_cover.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kProbesPerExclusion = 8;

class LineFinder {
 public:
  LineFinder(const Presolved& presolved, std::span<const Name> names)
      : p_(presolved), is_cell_(2 * presolved.images.size()), is_choice_(is_cell_) {
    for (const Name& name : names) {
      if (!name.is_bound) is_choice_[name.literal] = is_cell_[name.literal] = true;
    }
  }

  std::vector<Line> run() {
    Line line;
    p_.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
      if (read_line(p_, constraint, line) && !line.limits.empty()) note(line, number);
    });
    add_cliques();
    orient();
    add_pairs();
    return merged();
  }

 private:
  void note(Line& line, std::size_t number) {
    std::ranges::sort(line.cells);
    const auto same_variable = [](Literal a, Literal b) { return a / 2 == b / 2; };
    if (line.cells.size() < 2 ||
        std::ranges::adjacent_find(line.cells, same_variable) != line.cells.end())
      return;
    const bool is_pair = line.cells.size() == 2 && line.ties.empty();
    if (is_pair && line.limits == Interval{1, 2}) line.flip();
    if (is_pair && line.limits == Interval{0, 1}) {
      exclusions_.push_back({line.cells[0], line.cells[1], 0, number});
    } else if (!line.ties.empty() || line.limits != Interval{0, std::ssize(line.cells)}) {
      lines_.push_back(line);
      lines_.back().sources = {number};
    }
  }

  void add_cliques() {
    std::vector<bool> covered(p_.dropped.size() + p_.added.size());
    for (Clique& clique : cover_with_cliques(p_, exclusions_, kProbesPerExclusion)) {
      for (std::size_t number : clique.constraints) covered[number] = true;
      Line line{{}, {0, 1}, {}, std::move(clique.constraints)};
      for (Term node : clique.nodes) line.cells.push_back(node.var);
      std::ranges::sort(line.cells);
      lines_.push_back(std::move(line));
    }
    std::erase_if(exclusions_, [&](const Separation& edge) { return covered[edge.constraint]; });
  }

  /// A line can be read over its cells or their negations. The likelier reading is over choices:
  /// literals that name values, or of which at most one is true. Failing that, it is a row if it
  /// can.
  void orient() {
    for (const Line& line : lines_) {
      for (Literal cell : line.cells) is_choice_[cell] = is_choice_[cell] || line.limits.hi == 1;
    }
    for (Line& line : lines_) {
      Value lead = 0;
      for (Literal cell : line.cells)
        lead += (is_choice_[cell] ? 1 : 0) - (is_choice_[negation(cell)] ? 1 : 0);
      const bool misses_at_most_one = line.limits.lo == std::ssize(line.cells) - 1;
      if (line.ties.empty() && line.limits.hi > 1 &&
          (lead < 0 || (lead == 0 && misses_at_most_one)))
        line.flip();
      for (Literal cell : line.cells) is_cell_[cell] = true;
    }
  }

  /// Lines of two count only among the cells of longer ones. Where exactly one of two cells is
  /// true, they have become a literal and its negation.
  void add_pairs() {
    for (const Separation& edge : exclusions_) {
      if (is_cell_[edge.from] && is_cell_[edge.to])
        lines_.push_back({{edge.from, edge.to}, {0, 1}, {}, {edge.constraint}});
    }
    for (Literal cell = 0; cell < is_cell_.size(); cell += 2) {
      if (is_cell_[cell] && is_cell_[negation(cell)])
        lines_.push_back({{cell, negation(cell)}, {1, 1}});
    }
  }

  std::vector<Line> merged() {
    std::vector<Line> distinct;
    std::unordered_map<std::uint64_t, std::size_t> by_hash;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (i % kConstraintsPerStopCheck == 0) p_.check_stop();
      Line& line = lines_[i];
      std::uint64_t hash = 0;
      for (Literal cell : line.cells) hash = (hash + cell + 1) * 0x9e3779b97f4a7c15U;
      const auto [found, is_new] = by_hash.emplace(hash, distinct.size());
      if (is_new || distinct[found->second].cells != line.cells) {
        distinct.push_back(std::move(line));
        continue;
      }
      Line& first = distinct[found->second];
      const Interval limits{std::max(first.limits.lo, line.limits.lo),
                            std::min(first.limits.hi, line.limits.hi)};
      if (limits.empty()) continue;  // propagation or search will find that out
      first.limits = limits;
      first.ties.insert(first.ties.end(), line.ties.begin(), line.ties.end());
      first.sources.insert(first.sources.end(), line.sources.begin(), line.sources.end());
    }
    return distinct;
  }

  const Presolved& p_;
  std::vector<Line> lines_;
  std::vector<Separation> exclusions_;
  std::vector<bool> is_cell_, is_choice_;  // by literal
};

}  // namespace

std::vector<Line> find_lines(const Presolved& presolved, std::span<const Name> names) {
  return LineFinder(presolved, names).run();
}

std::vector<const Name*> index_names(const Presolved& presolved, std::span<const Name> names) {
  std::vector<const Name*> index(2 * presolved.images.size());
  for (const Name& name : names) {
    if (!name.is_bound && index[name.literal] == nullptr) index[name.literal] = &name;
  }
  return index;
}

}  // namespace alldiff::model
