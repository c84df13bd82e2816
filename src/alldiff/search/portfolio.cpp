#include "alldiff/search/portfolio.hpp"

#include <cmath>

#include "alldiff/search/improver.hpp"

namespace alldiff::search {
namespace {

/// A few milliseconds.
constexpr std::uint64_t kTicksPerTurn = 1'000'000;

/// The first worker runs alone for this many ticks for each variable and constraint: long enough
/// that loading the next costs little beside it.
constexpr double kHeadStart = 3000;

/// Shares are relative to the prover's. They were set by trials on MiniZinc Challenge models.
constexpr double kStalledShare = 0.05;
constexpr double kTrialShare = 0.1;

constexpr double kSteadyShare = 0.4;
constexpr double kBelieverShare = 2;
constexpr double kPuzzleShare = 4;
constexpr double kLargestShare = 8;

/// A search this long, a few seconds, is not one that learning makes short work of.
constexpr double kLongSearch = 1e9;

/// Plain search gets the prover's share once it has at most this many times the work so far to go.
/// Under an objective the estimate runs high, because the bound keeps tightening.
constexpr double kEndInSight = 0.5;
constexpr double kEndInSightOptimising = 2;

/// Keeps a worker available for when the others retire.
constexpr double kLeastShare = 1e-9;

/// Whether domains are so large that swaps, which need not read them, should go first.
bool is_loose(const model::Presolved& presolved) {
  constexpr Wide kLargeDomain = 64;
  Wide excess = 0;
  for (const Domain& values : presolved.domains) excess += values.size() - kLargeDomain;
  return excess > 0;
}

/// Whether a worker is going down with hardly a failure. Another would only repeat that, in as much
/// memory again.
bool is_diving(const Worker& worker) {
  constexpr std::uint64_t kLevelsPerFailure = 20;
  const Statistics counts = worker.statistics();
  return counts.peak_depth > kLevelsPerFailure * counts.failures;
}

template <class Kind, class... Arguments>
std::unique_ptr<Worker> hire_as(const Kind*& handle, Arguments&&... arguments) {
  auto worker = std::make_unique<Kind>(std::forward<Arguments>(arguments)...);
  handle = worker.get();
  return worker;
}

}  // namespace

Portfolio::Portfolio(Board& board, const model::Presolved& presolved, Pieces& pieces,
                     bool is_puzzle, unsigned lane)
    : board_(board),
      presolved_(presolved),
      pieces_(pieces),
      seed_(board.options.seed + lane),
      is_puzzle_(is_puzzle) {
  const Options& options = board.options;
  const bool has_order = !board.problem.search.empty();
  const bool free = options.free_search || (!has_order && !board.problem.restarts);
  const bool enumerating = board.request.all_solutions;
  const unsigned last_lane = options.threads - 1;

  if (lane == 0) {
    style_ = free ? Prover::Style::alternate : Prover::Style::model;
  } else {
    style_ = lane % 2 == 1 ? Prover::Style::activity : Prover::Style::alternate;
  }
  if (options.learning && (lane == 0 || !enumerating)) seats_.push_back({Role::prover});
  if (!options.learning || enumerating || is_puzzle || lane == last_lane)
    seats_.push_back({Role::depth_first});
  if (options.learning && board.optimising() && (lane > 0 || (free && last_lane == 0))) {
    seats_.push_back({Role::improver});
  }
  if (options.learning && !board.optimising() && !enumerating && (lane > 0 || free) &&
      Seeker::suits(presolved)) {
    seats_.push_back({Role::believer});
    seats_.insert(is_loose(presolved) ? seats_.begin() : seats_.end(), {Role::swapper});
  }
  const auto size = static_cast<double>(presolved.images.size() + presolved.dropped.size());
  for (std::size_t i = 1; i < seats_.size(); ++i) seats_[i].lag = kHeadStart * size;
}

std::unique_ptr<Worker> Portfolio::hire(Role role) {
  switch (role) {
    case Role::prover:
      return std::make_unique<Prover>(board_, presolved_, style_, seed_);
    case Role::depth_first:
      return hire_as(depth_first_, board_, presolved_, pieces_,
                     is_puzzle_ && style_ != Prover::Style::model, seed_);
    case Role::swapper:
      return hire_as(swapper_, board_, presolved_, Seeker::Method::swaps, seed_);
    case Role::believer:
      return std::make_unique<Seeker>(board_, presolved_, Seeker::Method::beliefs, seed_);
    default:
      return std::make_unique<Improver>(board_, presolved_, seed_);
  }
}

double Portfolio::share_of(const Seat& seat) const {
  switch (seat.role) {
    case Role::prover:
      return 1;
    case Role::depth_first:
      return depth_first_share();
    case Role::swapper:
      return swapper_ == nullptr || swapper_->is_closing_in() ? kLargestShare : kStalledShare;
    case Role::believer:
      return kBelieverShare;
    default:
      return improver_share();
  }
}

/// Plain search visits nodes several times faster than a learning one, but thrashes where a problem
/// has structure. So it earns its share by making steady headway, the more as its end comes in
/// sight.
double Portfolio::depth_first_share() const {
  const auto prover = std::ranges::find(seats_, Role::prover, &Seat::role);
  if (prover == seats_.end()) return 1;
  if (style_ == Prover::Style::model && board_.problem.restarts) return kLeastShare;
  if (is_puzzle_) return board_.optimising() ? kLargestShare : kPuzzleShare;
  if (depth_first_ == nullptr) {
    const bool wants_one = !board_.optimising() && !board_.request.all_solutions;
    return wants_one && prover->worker && is_diving(*prover->worker) ? kLeastShare : kTrialShare;
  }
  if (board_.request.all_solutions && board_.solutions() > 0) return 1;
  const double ticks_left = depth_first_->ticks_left();
  const double patience = static_cast<double>(ticks_) / kLongSearch;
  const double sight = board_.optimising() ? kEndInSightOptimising : kEndInSight;
  const double by_distance = std::pow(sight * static_cast<double>(ticks_) / ticks_left, 0.7);
  const double by_patience =
      std::min(patience, 1.0) * (depth_first_->is_steady() ? kSteadyShare : kTrialShare);
  return std::clamp(std::max(by_distance, by_patience), kStalledShare, kLargestShare);
}

/// Neighbourhood search cannot finish a proof, so it starts small and grows as none arrives.
double Portfolio::improver_share() const {
  if (board_.solutions() == 0) return 0;
  const auto ticks = static_cast<double>(ticks_);
  const double freshness = static_cast<double>(ticks_at_improvement_) / std::max(ticks, 1.0);
  return std::clamp(ticks / kLongSearch * (0.2 + freshness), kTrialShare,
                    0.3 + 1.7 * freshness * freshness);
}

void Portfolio::run() {
  while (!board_.stop.reached()) {
    Seat* next = nullptr;
    for (Seat& seat : seats_) {
      if (seat.retired || share_of(seat) <= kLeastShare) continue;
      if (next == nullptr || seat.lag < next->lag) next = &seat;
    }
    for (Seat& seat : seats_) {
      if (seat.retired) continue;
      if (next == nullptr && share_of(seat) > 0) next = &seat;
      if (next != nullptr) seat.lag = std::max(seat.lag, next->lag);  // waiting earns no credit
    }
    if (next == nullptr) return;
    give_turn(*next, share_of(*next));
  }
}

void Portfolio::give_turn(Seat& seat, double share) {
  try {
    if (!seat.worker) {
      const Stopwatch loading;
      seat.worker = hire(seat.role);
      if (ticks_ == 0) load_seconds_ = loading.seconds();
    }
    Worker& worker = *seat.worker;
    const std::uint64_t ticks = worker.ticks();
    const std::uint64_t failures = worker.failures();
    const std::uint64_t solutions = board_.solutions();
    seat.retired = worker.run(ticks + kTicksPerTurn) == Worker::State::retired;
    ticks_ += worker.ticks() - ticks;
    seat.lag += static_cast<double>(worker.ticks() - ticks) / share;
    if (board_.solutions() > solutions) ticks_at_improvement_ = ticks_;
    board_.note_progress(worker.failures() - failures);
    // A seeker that retires while the search goes on was too large to start.
    const bool seeks = seat.role == Role::swapper || seat.role == Role::believer;
    if (seeks && seat.retired && !board_.stop.reached()) seat.worker.reset();
  } catch (const engine::Engine::HistoryFull&) {
    seat.retired = true;
  } catch (const std::bad_alloc&) {
    // The search is complete without these, so one that finds no room to start is left out.
    if (seat.worker || seat.role == Role::prover || seat.role == Role::depth_first) throw;
    seat.retired = true;
  }
}

void Portfolio::add_statistics(Statistics& total) const {
  total.load_seconds = std::max(total.load_seconds, load_seconds_);
  for (const Seat& seat : seats_) {
    if (!seat.worker) continue;
    const Statistics own = seat.worker->statistics();
    total.nodes += own.nodes;
    total.failures += own.failures;
    total.restarts += own.restarts;
    total.nogoods += own.nogoods;
    total.backjumps += own.backjumps;
    total.propagations += own.propagations;
    total.peak_depth = std::max(total.peak_depth, own.peak_depth);
    total.variables = own.variables;
    total.propagators = std::max(total.propagators, own.propagators);
    total.root_removals = own.root_removals;
  }
}

}  // namespace alldiff::search
