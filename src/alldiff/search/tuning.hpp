#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "alldiff/search/parameters.hpp"

namespace alldiff::search {

/// A value for each of the parameters: `tuning["lns.memory"]`.
class Tuning {
 public:
  /// A parameter's name, looked up while compiling: a misspelt one does not compile.
  struct Key {
    consteval Key(const char* name) {
      while (kParameters[index].name != name) ++index;
    }
    std::size_t index = 0;
  };

  constexpr Tuning() {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = kParameters[i].usual;
  }

  [[nodiscard]] double operator[](Key key) const { return values_[key.index]; }
  [[nodiscard]] std::uint64_t count(Key key) const {
    return static_cast<std::int64_t>(values_[key.index]);
  }

  /// Takes `name=value`. Throws Error if there is no such parameter or the value is out of range.
  void set(std::string_view assignment);

 private:
  std::array<double, std::size(kParameters)> values_{};
};

inline constexpr Tuning kUsualTuning;

/// A line for each parameter.
[[nodiscard]] std::string list_parameters();

}  // namespace alldiff::search
