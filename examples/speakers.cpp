// The survey's Example 1: six speakers, one room.

#include <alldiff/model.hpp>
#include <iostream>

int main() {
  alldiff::Model model;
  const std::vector speakers{model.var(3, 6, "Sebastian"), model.var(3, 4, "Frédéric"),
                             model.var(2, 5, "Jan-Georg"), model.var(2, 4, "Krzysztof"),
                             model.var(3, 4, "Maarten"),   model.var(1, 6, "Luca")};
  model.add(alldiff::all_different(speakers));

  const alldiff::Result result = model.solve();
  for (const alldiff::Var& speaker : speakers) {
    std::cout << speaker.name() << ' ' << result[speaker] << '\n';
  }
}
