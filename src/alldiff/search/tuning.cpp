#include "alldiff/search/tuning.hpp"

#include <algorithm>
#include <sstream>

#include "alldiff/support/error.hpp"

namespace alldiff::search {

void Tuning::set(std::string_view assignment) {
  const std::string name(assignment.substr(0, assignment.find('=')));
  const Parameter* parameter = std::ranges::find(kParameters, name, &Parameter::name);
  if (parameter == std::end(kParameters)) throw Error("there is no parameter '" + name + "'");

  std::istringstream text{std::string(assignment.substr(name.size()))};
  double value = 0;
  if (!(text.ignore() >> value) || !text.eof() || value < parameter->least ||
      value > parameter->most) {
    std::ostringstream message;
    message << name << " takes a number from " << parameter->least << " to " << parameter->most;
    throw Error(message.str());
  }
  values_[parameter - kParameters] = value;
}

std::string list_parameters() {
  std::ostringstream text;
  for (const auto& [name, usual, least, most, meaning] : kParameters)
    text << name << '=' << usual << " (" << least << " to " << most << "): " << meaning << '\n';
  return text.str();
}

}  // namespace alldiff::search
