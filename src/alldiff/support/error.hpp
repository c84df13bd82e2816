#pragma once

#include <stdexcept>

#include "alldiff/support/value.hpp"

namespace alldiff {

/// Bad input or misuse. The message names the place and the cause, and is fit to show to a user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The result of wide arithmetic as a value; throws rather than wrap.
[[nodiscard]] inline Value checked(Wide w) {
  if (!fits_value(w)) throw Error("integer overflow: a result does not fit in 64 bits");
  return static_cast<Value>(w);
}

}  // namespace alldiff
