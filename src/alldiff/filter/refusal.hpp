#pragma once

#include <string>

#include "alldiff/filter/method.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff {

/// Declines a problem that is past the size limit of an algorithm chosen by name.
[[noreturn]] inline void refuse(Algorithm algorithm, std::size_t limit, std::string_view unit) {
  throw Error("the algorithm '" + std::string(name_of(algorithm)) + "' is limited to " +
              std::to_string(limit) + " " + std::string(unit) +
              ", and these domains need more; name only a level, which has no such limit");
}

}  // namespace alldiff
