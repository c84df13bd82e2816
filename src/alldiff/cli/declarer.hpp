#pragma once

#include <CLI/App.hpp>

#include "alldiff/support/error.hpp"
#include "alldiff/support/from_chars.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::cli {

template <class Meaning>
using Words = std::vector<std::pair<std::string, Meaning>>;

using Take = std::function<void(const std::string&)>;

template <class Number>
Number parse_number(const std::string& option, const std::string& text, Number least, Number most) {
  Number number{};
  const auto [end, fault] = number_from_chars(text.data(), text.data() + text.size(), number);
  if (fault != std::errc{} || end != text.data() + text.size() ||
      !(least <= number && number <= most)) {
    throw Error(option + ": " + tables::in_quotes(text) +
                " is not a number in its range; see --help");
  }
  return number;
}

inline std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find(',', at), text.size());
    if (end > at) parts.emplace_back(tables::trimmed(std::string_view(text).substr(at, end - at)));
    at = end + 1;
  }
  return parts;
}

/// Declares the options of one command. All pass through one instantiation of CLI11's templates.
class Declarer {
 public:
  Declarer(CLI::App& command, const char* group) : command_(command), group_(group) {}

  void flag(const std::string& name, const std::string& help, const std::function<void()>& set) {
    command_.add_flag_callback(name, set, help)->group(group_);
  }

  /// It may be repeated.
  void value(const std::string& name, const std::string& kind, const std::string& help,
             const Take& take) {
    const auto each = [take](const CLI::results_t& results) {
      std::for_each(results.begin(), results.end(), take);
      return true;
    };
    command_.add_option(name, each, help)->type_name(kind)->group(group_)->take_all();
  }

  void text(const std::string& name, const std::string& kind, const std::string& help,
            std::string& target) {
    value(name, kind, help, [&target](const std::string& given) { target = given; });
  }

  void texts(const std::string& name, const std::string& kind, const std::string& help,
             std::vector<std::string>& target) {
    value(name, kind, help, [&target](const std::string& given) { target.push_back(given); });
  }

  void list(const std::string& name, const std::string& help, std::vector<std::string>& target) {
    value(name, "A,B,...", help, [&target](const std::string& given) {
      for (std::string& part : split_at_commas(given)) target.push_back(std::move(part));
    });
  }

  template <class Number, class Target>
  void number(const std::string& name, const std::string& kind, const std::string& help,
              Number least, Number most, Target& target) {
    value(name, kind, help, [=, &target](const std::string& given) {
      target = parse_number(name, given, least, most);
    });
  }

  template <class Meaning, class Target>
  void word(const std::string& name, const std::string& help, const Words<Meaning>& words,
            Target& target) {
    std::string choices;
    for (const auto& entry : words) {
      if (entry.first.size() > 1) (choices += choices.empty() ? "" : "|") += entry.first;
    }
    value(name, choices, help, [=, &target](const std::string& given) {
      const auto found = std::find_if(words.begin(), words.end(),
                                      [&](auto& entry) { return entry.first == given; });
      if (found == words.end())
        throw Error(name + ": " + tables::in_quotes(given) + " is not one of " + choices);
      target = found->second;
    });
  }

 private:
  CLI::App& command_;
  const char* group_;
};

}  // namespace alldiff::cli
