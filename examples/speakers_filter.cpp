// The survey's Example 1 with the filters alone: narrow the windows, then match.

#include <alldiff/filter.hpp>
#include <iostream>

int main() {
  using alldiff::Interval;
  const char* const names[]{"Sebastian", "Frédéric", "Jan-Georg", "Krzysztof", "Maarten", "Luca"};
  std::vector<alldiff::Domain> slots{Interval{3, 6}, Interval{3, 4}, Interval{2, 5},
                                     Interval{2, 4}, Interval{3, 4}, Interval{1, 6}};
  if (!alldiff::filter(slots, alldiff::Level::domain)) return 1;

  const auto timetable = alldiff::maximum_matching(slots);
  for (std::size_t i = 0; i < slots.size(); ++i)
    std::cout << names[i] << ' ' << *timetable[i] << '\n';
}
