#include "alldiff/search/moves/repair.hpp"

#include <cmath>

namespace alldiff::search::moves {
namespace {

constexpr unsigned kBarHashBits = 12;

}  // namespace

Repair::Repair(Walk& walk)
    : walk_(walk),
      rotas_(walk.rotas()),
      bars_(1 << kBarHashBits),
      spell_end_(walk.tuning["repair.first_spell"] *
                 static_cast<double>(walk.repertoire.decisions().size())) {}

std::uint64_t& Repair::barred_until(CellId cell, Value v) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15U;
  return bars_[((std::uint64_t{cell} << 32) + static_cast<std::uint64_t>(v)) * kGoldenRatio >>
               (64 - kBarHashBits)];
}

bool Repair::is_barred(const Move& move) {
  return barred_until(move[0].cell, move[0].value) > steps_;
}

void Repair::step() {
  const Tuning& tuning = walk_.tuning;
  Evaluator& evaluator = walk_.evaluator;
  ++steps_;
  bool has_level_move = false;
  Focus focus;
  const std::uint64_t patience = tuning.count("repair.patience");
  const std::uint64_t per_focus = tuning.count("repair.per_focus");
  for (std::uint64_t tries = 0, left = 0; tries < patience; ++tries) {
    const std::uint64_t start = walk_.poll();
    if (left-- == 0) {
      focus = walk_.culprit();
      left = per_focus - 1;
    }
    Rota& rota = rotas_[static_cast<std::size_t>(walk_.repertoire.family(focus.cell))];
    if (walk_.repertoire.propose(rota.kind(), focus, HUGE_VAL, walk_.random, move_) &&
        !is_barred(move_)) {
      const double change = evaluator.attempt(move_);
      if (change < 0) {
        keep(move_);
        return rota.note(walk_.ticks() - start, 1);
      }
      evaluator.undo();
      if (change == 0 && !std::exchange(has_level_move, true)) level_move_.swap(move_);
    }
    rota.note(walk_.ticks() - start, 0);
  }
  if (!has_level_move || !walk_.random.chance(tuning["repair.sideways"])) return reweigh();
  evaluator.attempt(level_move_);
  keep(level_move_);
}

void Repair::keep(const Move& move) {
  const std::uint64_t until = steps_ + 1 + walk_.random.below(walk_.tuning.count("repair.tenure"));
  const Values old = walk_.evaluator.kept();
  for (const Change& change : move) barred_until(change.cell, old[change.cell]) = until;
  walk_.keep(move, walk_.prices.change(walk_.evaluator.written()));
}

/// From time to time, all weights fall part of the way back.
void Repair::reweigh() {
  const Tuning& tuning = walk_.tuning;
  Evaluator& evaluator = walk_.evaluator;
  if (const auto ticks = static_cast<double>(walk_.ticks()); ticks > spell_end_) {
    ++spell_;
    spell_end_ = ticks * tuning["repair.spell_growth"];
  }
  const auto rise =
      static_cast<float>(tuning["repair.rise"] * std::pow(tuning["repair.rise_step"], spell_ % 3));
  for (Evaluator::Check check : evaluator.violated()) {
    if (rise > 0 && evaluator.weight(check) == evaluator.unit(check)) raised_.push_back(check);
    evaluator.set_weight(check, evaluator.weight(check) + rise * evaluator.unit(check));
  }
  if (++minima_ % tuning.count("repair.fall_period") != 0) return;
  const auto kept = static_cast<float>(tuning["repair.kept"]);
  std::erase_if(raised_, [&](Evaluator::Check check) {
    const float unit = evaluator.unit(check);
    const float excess = (evaluator.weight(check) - unit) * kept;
    const bool is_spent = excess < rise * unit / 4;
    evaluator.set_weight(check, is_spent ? unit : unit + excess);
    return is_spent;
  });
}

}  // namespace alldiff::search::moves
