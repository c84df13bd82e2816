#include "alldiff/search/complete/cut_rounds.hpp"

namespace alldiff::search {

void CutRounds::renew() {
  for (Account& account : accounts_) account.worth_trying = true;
  last_.reset();
}

bool CutRounds::step(engine::LinearBound& bound, double room) {
  if (const std::optional<Round> round = std::exchange(last_, std::nullopt);
      round && judge(*round, bound))
    return true;
  for (Kind kind : {Kind::probing, Kind::cover, Kind::gomory}) {
    const Account& account = accounts_[static_cast<std::size_t>(kind)];
    const double allowance = tuning_["cuts.ticks"] +
                             tuning_["cuts.share"] * static_cast<double>(engine_.ticks()) -
                             static_cast<double>(account.charge);
    if (!account.worth_trying || allowance <= 0) continue;
    last_ = {kind, bound.estimate(), room, engine_.ticks()};
    bound.cut(kind, static_cast<std::uint64_t>(allowance));
    return true;
  }
  return false;
}

/// Says whether it took the round back. Rows from probing are short, and used only when broken, so
/// they stay.
bool CutRounds::judge(const Round& round, engine::LinearBound& bound) {
  Account& account = accounts_[static_cast<std::size_t>(round.kind)];
  const double least =
      round.kind == Kind::gomory ? tuning_["cuts.least_gomory_gain"] : tuning_["cuts.least_gain"];
  if (bound.estimate() - round.estimate > least * std::max(round.room, 1.0)) return false;
  account.worth_trying = false;
  account.charge += tuning_.count("cuts.penalty") * (engine_.ticks() - round.start);
  return round.kind != Kind::probing && bound.retract_cuts();
}

}  // namespace alldiff::search
