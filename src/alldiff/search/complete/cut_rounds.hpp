#pragma once

#include <array>

#include "alldiff/propagators/linear_bound/linear_bound.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// Decides which cuts a relaxation gets. Each kind is tried in rounds for as long as it raises the
/// bound. A round that does not is taken back, as its rows would slow every node, and its work
/// counts against that kind's share.
class CutRounds {
 public:
  CutRounds(engine::Engine& engine, const Tuning& tuning) : engine_(engine), tuning_(tuning) {}

  /// The relaxation has been narrowed, so every kind is worth another try.
  void renew();
  /// The search has failed since the last round, which is gain enough.
  void note_failure() { last_.reset(); }

  /// With the relaxation solved where it was narrowed, and `room` between its estimate and what is
  /// to be proved. Says whether it changed anything, which must then be solved before the next
  /// call.
  [[nodiscard]] bool step(engine::LinearBound& bound, double room);

 private:
  using Kind = engine::LinearBound::CutKind;

  struct Account {
    std::uint64_t charge = 0;
    bool worth_trying = true;
  };

  struct Round {
    Kind kind;
    double estimate, room;
    std::uint64_t start;
  };

  [[nodiscard]] bool judge(const Round& round, engine::LinearBound& bound);

  engine::Engine& engine_;
  const Tuning& tuning_;
  std::array<Account, 3> accounts_;  // by kind
  std::optional<Round> last_;
};

}  // namespace alldiff::search
