#pragma once

#include "alldiff/search/worker.hpp"

namespace alldiff::search {

/// The workers of one thread, and the rule by which they share it.
///
/// Each worker bids for a share, and is charged for its ticks divided by that bid. The next turn
/// goes to the bidder that has been charged least; waiting with no bid earns no credit. All but the
/// first start with a charge, so that a short solve loads only one. If nobody bids, a complete
/// worker runs anyway. The clock plays no part, so a single thread is deterministic.
class Portfolio {
 public:
  explicit Portfolio(const Lane& lane);

  /// Returns when the search stops or no worker is left to run.
  void run();

  /// Adds those of each worker.
  void add_statistics(Statistics& total) const;

 private:
  /// A kind of worker that applies. It is loaded when its first turn comes, and freed if it
  /// retires.
  struct Seat {
    std::unique_ptr<Worker> (*load)(const Lane&);
    double (*opening_bid)(const Lane&, const Record&);
    bool complete;
    std::unique_ptr<Worker> worker{};
    Statistics statistics{};
    double charge = 0;
    bool retired = false;
  };

  template <class Kind>
  void offer_seat();
  [[nodiscard]] double bid_of(const Seat& seat) const;
  [[nodiscard]] Seat* choose();
  void give_turn(Seat& seat);

  Lane lane_;
  std::vector<Seat> seats_;
  Record record_;
  double load_seconds_ = 0;
};

}  // namespace alldiff::search
