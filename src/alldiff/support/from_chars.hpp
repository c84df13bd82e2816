#pragma once

#include <charconv>

namespace alldiff {

/// What std::from_chars does for a double, by way of std::strtod but in any locale.
std::from_chars_result double_from_chars(const char* first, const char* last, double& number);

/// std::from_chars, also where the standard library has it only for integers, as libc++ long did.
template <class Number>
std::from_chars_result number_from_chars(const char* first, const char* last, Number& number) {
  if constexpr (requires { std::from_chars(first, last, number); }) {
    return std::from_chars(first, last, number);
  } else {
    return double_from_chars(first, last, number);
  }
}

}  // namespace alldiff
