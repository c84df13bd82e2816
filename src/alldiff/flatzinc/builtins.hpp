#pragma once

#include "alldiff/flatzinc/call.hpp"

namespace alldiff::flatzinc {

/// Adds a constraint as it was read: its condition is still among its arguments. Throws Error,
/// without the place, if the name is unknown or the arguments do not fit it.
void add_call(Call call);

}  // namespace alldiff::flatzinc
