#include "alldiff/search/complete/pair_cost_search.hpp"

#include <array>

#include "alldiff/propagators/all_different/pair_costs.hpp"

namespace alldiff::search {
namespace {

/// The size of a subtree, against its siblings, by the part of the slack that is left in it. On
/// layout problems, higher powers gave trees that were 3 to 30% larger.
double subtree_weight(double part) { return part * part; }

int count_columns(std::span<const Word> domains) {
  int count = 0;
  for (Word columns : domains) count += static_cast<int>(count_bits(columns));
  return count;
}

}  // namespace

/// One lane is enough.
Entry PairCostSearch::entry(const Lane& lane) {
  return lane.presolved.pair_costs && lane.options().learning && lane.shared.optimising() &&
                 lane.number + 1 == lane.options().threads && !lane.follows_model()
             ? Entry::joins
             : Entry::stays_out;
}

double PairCostSearch::opening_bid(const Lane& lane, const Record& /*record*/) {
  return lane.shared.solutions() > 0 ? 1 : lane.tuning()["portfolio.stalled_bid"];
}

/// It is there for the proof, so it bids by how near the end of its tree is.
double PairCostSearch::bid(const Record& record) const {
  const double nearness =
      std::min(1.0, std::max(tuning_["pairs.horizon"], static_cast<double>(record.ticks)) /
                        headway_.ticks_left(ticks()));
  return std::max(tuning_["pairs.bid"] * nearness * nearness,
                  ticks() < tuning_.count("pairs.trial") ? opening_bid(lane_, record)
                                                         : tuning_["portfolio.stalled_bid"]);
}

PairCostSearch::PairCostSearch(const Lane& lane)
    : Worker(lane, {.level = lane.options().level}),
      pairs_(*lane.presolved.pair_costs),
      bound_(pairs_.costs, engine_.simd()),
      brancher_(instance_, lane.seed(), Brancher::Freedom::none, tuning_),
      nodes_(pairs_.terms.size() + 1),
      weights_(pairs_.costs.rows * pairs_.costs.columns),
      subtree_ticks_(nodes_.size()) {
  if (engine_.refuted()) return;
  for (model::Term term : pairs_.terms) terms_.push_back(instance_.view(term));
  for (const auto& [var, coefficient] : pairs_.rest.items)
    side_costs_.push_back({coefficient, instance_.view(model::Term::of(var))});
}

Worker::State PairCostSearch::run(std::uint64_t deadline) {
  if (!started_ || has_outgrown_root()) open_root();
  headway_.note(ticks(), tuning_);
  while (engine_.ticks() < deadline) {
    engine_.poll();
    if (in_leaf_) {
      if (!step_within_leaf()) return State::retired;
    } else if (depth_ > 0) {
      take_branch();
    } else {
      shared_.exhaust();
      return State::retired;
    }
  }
  return State::running;
}

void PairCostSearch::open_root() {
  if (std::exchange(started_, true)) ++counts_.restarts;
  engine_.backtrack_to(0);
  depth_ = 0;
  in_leaf_ = false;
  headway_ = {};
  engine_.require(cost_.at_most(shared_.cost_limit()));
  if (!engine_.propagate()) return;
  shared_.raise_cost_bound(store_.min(cost_));
  Node& root = nodes_.front();
  root.domains.assign(terms_.size(), ~Word{0});
  read_engine(root);
  if (!narrow(root)) return;
  root_bound_ = bound_.bound();
  root_budget_ = budget(root);
  visit(1);
}

/// The top of the tree was chosen by reduced costs against a slack that may since have shrunk.
bool PairCostSearch::has_outgrown_root() const {
  return depth_ > 0 && headway_.searched() < tuning_["pairs.restart_loss"] &&
         static_cast<double>(budget(nodes_.front()) - root_bound_) <
             tuning_["pairs.restart_gap"] * static_cast<double>(root_budget_ - root_bound_);
}

void PairCostSearch::take_branch() {
  Node& parent = nodes_[depth_ - 1];
  engine_.backtrack_to(depth_ - 1);
  if (parent.branches.empty()) return cut_back_to(depth_ - 1);
  const Branch branch = parent.taken = parent.branches.back();
  parent.branches.pop_back();
  if (branch.twice_bound > 2 * budget(parent)) return headway_.add(branch.mass);

  Node& node = nodes_[depth_];
  node.domains = parent.domains;
  node.domains[branch.row] = bit(branch.column);
  node.side_cost = parent.side_cost;
  visit(branch.mass);
}

/// Bounds the node that comes next on the path, and puts it there unless it fails or is a leaf.
void PairCostSearch::visit(double mass) {
  Node& node = nodes_[depth_];
  ++counts_.nodes;
  counts_.peak_depth = std::max<std::uint64_t>(counts_.peak_depth, depth_);
  const auto is_leaf = [this] { return bound_.open_rows().empty(); };
  if (!narrow(node) || ((is_leaf() || is_worth_asking()) && !ask_engine(node))) {
    ++counts_.failures;
    return headway_.add(mass);
  }
  if (is_leaf()) {
    headway_.add(mass);
    return enter_leaf(node);
  }
  node.start = blind_ticks();
  list_branches(node, mass);
  ++depth_;
}

/// The most that the terms may cost.
Value PairCostSearch::budget(const Node& node) const {
  constexpr Wide kMost = QuadraticCosts::kMostCost;
  return static_cast<Value>(
      std::clamp(Wide{pairs_.rest.factor} * shared_.cost_limit() - node.side_cost, -kMost, kMost));
}

bool PairCostSearch::narrow(Node& node) {
  const bool within = bound_.solve(node.domains, budget(node));
  engine_.add_ticks(bound_.work());
  credit_ += tuning_["pairs.engine_share"] * static_cast<double>(bound_.work());
  for (std::size_t r = 0; within && r < bound_.open_rows().size(); ++r)
    node.domains[bound_.open_rows()[r]] &= bound_.affordable(r);
  return within;
}

/// Branches on the row, or the column if all must be taken, whose subtrees seem smallest together.
void PairCostSearch::list_branches(Node& node, double mass) {
  const std::vector<std::uint32_t>& rows = bound_.open_rows();
  const std::vector<std::uint32_t>& columns = bound_.free_columns();
  const std::size_t width = columns.size();
  const double unit = 1 / static_cast<double>(bound_.slack() + 1);
  const auto is_left = [&](std::size_t r, std::size_t c) {
    return (node.domains[rows[r]] & bit(columns[c])) != 0;
  };
  std::array<double, 2 * QuadraticCosts::kMostColumns> lines;  // the rows, then the columns
  std::fill_n(lines.begin(), rows.size() + width, 0);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t c = 0; c < width; ++c) {
      const Word left = word_if(is_left(r, c), bound_.slack() + 1 - bound_.excess(r, c));
      const double weight = subtree_weight(unit * static_cast<double>(static_cast<Value>(left)));
      weights_[r * width + c] = weight;
      lines[r] += weight;
      lines[rows.size() + c] += weight;
    }
  }
  engine_.add_ticks(2 * rows.size() * width);

  const std::size_t candidates = rows.size() + (rows.size() == width ? width : 0);
  const std::size_t line = std::min_element(lines.data(), lines.data() + candidates) - lines.data();
  node.branches.clear();
  for (std::size_t k = 0; k < width; ++k) {
    const auto [r, c] = line < rows.size() ? std::pair(line, k) : std::pair(k, line - rows.size());
    if (!is_left(r, c)) continue;
    node.branches.push_back({rows[r], columns[c], bound_.twice_bound_with(r, c),
                             mass * weights_[r * width + c] / lines[line]});
  }
  std::sort(node.branches.begin(), node.branches.end(), [](const Branch& a, const Branch& b) {
    return std::tie(a.twice_bound, a.row, a.column) > std::tie(b.twice_bound, b.row, b.column);
  });
}

/// Takes nodes off the path, with the branches that they have left.
void PairCostSearch::cut_back_to(std::size_t depth) {
  for (; depth_ > depth; --depth_) {
    const Node& node = nodes_[depth_ - 1];
    for (const Branch& branch : node.branches) headway_.add(branch.mass);
    subtree_ticks_[depth_ - 1].add(static_cast<double>(blind_ticks() - node.start));
  }
}

/// If it has saved what it has cost, or would cost next to nothing beside the subtree.
bool PairCostSearch::is_worth_asking() const {
  const Mean& subtree = subtree_ticks_[depth_];
  return credit_ > 0 || subtree.count == 0 ||
         tuning_["pairs.engine_share"] * subtree.value() > asking_ticks_.value();
}

/// False if the node fails, and then perhaps some above it do.
bool PairCostSearch::ask_engine(Node& node) {
  const std::uint64_t start = ticks();
  const int before = count_columns(node.domains);
  const bool optional = !bound_.open_rows().empty();
  bool alive = bring_engine_down();
  if (alive) {
    read_engine(node);
    alive = narrow(node);
  }
  const double saved = alive ? 1 - static_cast<double>(count_columns(node.domains)) / before : 1;
  if (optional) optional_ticks_ += ticks() - start;
  const auto spent = static_cast<double>(ticks() - start);
  asking_ticks_.add(spent);
  credit_ += saved * subtree_ticks_[depth_].value() - spent;
  return alive;
}

/// If a branch of the path fails, cuts the path back to the node that took it.
bool PairCostSearch::bring_engine_down() {
  while (engine_.level() < depth_) {
    const Branch& branch = nodes_[engine_.level()].taken;
    engine_.push_level();
    if (!store_.assign(terms_[branch.row], pairs_.values[branch.column], {}) ||
        !propagate_within_limit()) {
      cut_back_to(engine_.level());
      return false;
    }
  }
  return true;
}

void PairCostSearch::read_engine(Node& node) {
  for (std::size_t i = 0; i < terms_.size(); ++i)
    node.domains[i] &= engine::columns_of(store_, terms_[i], pairs_.values);
  node.side_cost = pairs_.rest.constant;
  for (const auto& [a, x] : side_costs_)
    node.side_cost += Wide{a} * (a > 0 ? store_.min(x) : store_.max(x));
  engine_.add_ticks(terms_.size() * pairs_.values.size() + side_costs_.size());
}

void PairCostSearch::enter_leaf(const Node& node) {
  engine_.push_level();
  alternatives_.clear();
  in_leaf_ = leaf_alive_ = true;
  for (std::size_t i = 0; i < terms_.size() && leaf_alive_; ++i)
    leaf_alive_ = store_.assign(terms_[i], pairs_.values[lowest_bit(node.domains[i])], {});
  leaf_alive_ = leaf_alive_ && propagate_within_limit();
}

/// Says whether to go on.
bool PairCostSearch::step_within_leaf() {
  if (leaf_alive_) {
    const std::optional<engine::Atom> decision = brancher_.next();
    leaf_alive_ = false;
    if (!decision) return submit();
    alternatives_.push_back(~*decision);
    engine_.decide(*decision);
    leaf_alive_ = engine_.propagate();
  } else if (alternatives_.empty()) {
    in_leaf_ = false;
    return true;
  } else {
    engine_.backtrack_to(engine_.level() - 1);
    leaf_alive_ = store_.impose(alternatives_.back(), {}) && propagate_within_limit();
    alternatives_.pop_back();
  }
  note_node();
  if (!leaf_alive_) ++counts_.failures;
  return true;
}

bool PairCostSearch::propagate_within_limit() {
  return store_.set_max(cost_, shared_.cost_limit(), {}) && engine_.propagate();
}

}  // namespace alldiff::search
