// The part of the store that tells propagators what has changed since they last ran. It reads the
// trail, so narrowing costs no more for having listeners.

#include "alldiff/engine/store.hpp"

namespace alldiff::engine {

void Store::listen(View x, Changes& changes, std::size_t place, bool only_min) {
  if (fixed(x)) return;
  list_every_change();
  if (listeners_.empty()) delivered_ = trail_end();
  if (listeners_.size() <= x.var()) listeners_.resize(vars_.size());
  listeners_[x.var()].push_back({&changes, static_cast<std::uint32_t>(place), x.side, only_min});
}

void Store::deliver_changes() {
  if (delivered_ == trail_end()) return;
  for (std::size_t i = delivered_ - dropped_; i < saved_.size(); ++i) {
    const Saved& before = saved_[i];
    if (before.var >= listeners_.size()) continue;
    for (const auto& [changes, place, side, only_min] : listeners_[before.var]) {
      if (only_min && before.lower[side & 1] == lower(side)) continue;
      changes->places_.resize(changes->written_);
      changes->places_.push_back(place);
      set(changes->written_, changes->written_ + 1);
    }
  }
  set(delivered_, trail_end());
}

std::span<const std::uint32_t> Store::take(Changes& changes) {
  deliver_changes();
  const auto fresh = std::span(changes.places_).first(changes.written_).subspan(changes.read_);
  if (marks_.empty()) {
    changes.written_ = changes.read_ = 0;
  } else if (!fresh.empty()) {
    set(changes.read_, changes.written_);
  }
  return fresh;
}

}  // namespace alldiff::engine
