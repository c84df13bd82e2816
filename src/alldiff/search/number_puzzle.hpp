#pragma once

/// Number puzzles: alldifferents over sums and differences of a few variables. Golomb rulers,
/// Costas arrays and graceful labellings are of this kind. Nogoods save few nodes there and make
/// each cost several times as much, so plain search gets most of the time.

#include "alldiff/load/instance.hpp"
#include "alldiff/search/tuning.hpp"

namespace alldiff::search {

/// Whether there are only alldifferents, absolute values and short linear constraints, and most
/// terms of the alldifferents are computed. These must also hang together: plain search would solve
/// one part again for each failure in another.
[[nodiscard]] bool is_number_puzzle(const model::Presolved& presolved,
                                    const Tuning& tuning = kUsualTuning);

/// The terms of each alldifferent that is over absolute values and has no value to spare. Few pairs
/// are far apart, so the largest of these values are the hardest to place.
[[nodiscard]] std::vector<engine::View> permuted_magnitudes(const model::Instance& instance);

}  // namespace alldiff::search
