#include "alldiff/flatzinc/command_line.hpp"

#include <algorithm>
#include <charconv>

#include "alldiff/flatzinc/lexer.hpp"
#include "alldiff/support/error.hpp"

namespace alldiff::flatzinc {
namespace {

template <class Integer>
Integer whole_number(std::string_view text) {
  Integer number = 0;
  const auto [rest, problem] = std::from_chars(text.begin(), text.end(), number);
  if (problem != std::errc() || rest != text.end()) {
    throw Error(quoted(text) +
                (std::is_signed_v<Integer> ? " is not a whole number" : " is not a count"));
  }
  return number;
}

struct Flag {
  std::string_view name, operand, help;
  void (*apply)(CommandLine&, std::string_view);
};

using Text = std::string_view;

constexpr Flag kFlags[] = {
    {"-a", "", "all solutions; when optimising, each better one",
     [](CommandLine& c, Text) { c.all = true; }},
    {"-i", "", "when optimising, each better solution",
     [](CommandLine& c, Text) { c.intermediate = true; }},
    {"-n", "K", "stop after K solutions (0: no limit)",
     [](CommandLine& c, Text k) {
       c.all = true;
       if (const auto limit = whole_number<std::uint64_t>(k); limit > 0)
         c.options.solution_limit = limit;
     }},
    {"-f", "", "free search: the model's search order is only advice",
     [](CommandLine& c, Text) { c.options.free_search = true; }},
    {"-p", "N", "use N threads",
     [](CommandLine& c, Text n) { c.options.threads = whole_number<unsigned>(n); }},
    {"-r", "SEED", "random seed",
     [](CommandLine& c, Text seed) {
       c.options.seed =
           seed.starts_with('-') ? whole_number<Value>(seed) : whole_number<std::uint64_t>(seed);
     }},
    {"-t", "MS", "time limit in milliseconds (0: none)",
     [](CommandLine& c, Text ms) {
       if (const auto limit = whole_number<std::uint64_t>(ms); limit > 0) {
         c.options.time_limit = static_cast<double>(limit) / 1000;
       }
     }},
    {"-s", "", "print statistics", [](CommandLine& c, Text) { c.statistics = true; }},
    {"-v", "", "report progress on standard error", [](CommandLine& c, Text) { c.verbose = true; }},
    {"--no-learning", "", "plain chronological search",
     [](CommandLine& c, Text) { c.options.learning = false; }},
    {"--no-cliques", "", "leave disequalities, counts and Booleans as they are",
     [](CommandLine& c, Text) { c.options.find_cliques = false; }},
    {"--level", "LEVEL", "filter every alldifferent at value, bounds, range or domain",
     [](CommandLine& c, Text name) {
       c.options.level = level_named(name);
       if (!c.options.level) throw Error(quoted(name) + " is not value, bounds, range or domain");
     }},
    {"--audit", "", "replay every explanation (slow)",
     [](CommandLine& c, Text) { c.options.audit = true; }},
    // For trials of the solver itself. With no help text, they stay out of the usage.
    {"--tune", "NAME=VALUE", "", [](CommandLine& c, Text setting) { c.tuning.set(setting); }},
    {"--parameters", "", "", [](CommandLine& c, Text) { c.parameters = true; }},
    {"--version", "", "print the version", [](CommandLine& c, Text) { c.version = true; }},
    {"--help", "", "print this text", [](CommandLine& c, Text) { c.help = true; }},
};

}  // namespace

CommandLine parse_command_line(std::span<const char* const> arguments) {
  CommandLine command;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Text word = arguments[i] == Text("-h") ? "--help" : arguments[i];
    if (word == "-" || !word.starts_with('-')) {
      if (!command.file.empty())
        throw Error("only one file can be solved, but " + quoted(word) + " is a second");
      command.file = word;
      continue;
    }
    const Flag* flag = std::find_if(std::begin(kFlags), std::end(kFlags),
                                    [&](const Flag& f) { return f.name == word; });
    if (flag == std::end(kFlags)) throw Error("unknown option " + quoted(word) + "; see --help");
    try {
      if (!flag->operand.empty() && ++i == arguments.size()) throw Error("a value must follow");
      flag->apply(command, arguments[i]);
    } catch (const Error& error) {
      throw Error(std::string(word) + ": " + error.what());
    }
  }
  if (command.file.empty() && !command.help && !command.version && !command.parameters)
    throw Error("no FlatZinc file given; see --help");
  return command;
}

std::string usage() {
  std::string text = "Usage: fzn-alldiff [options] FILE.fzn\n\n";
  for (const Flag& flag : kFlags) {
    if (flag.help.empty()) continue;
    std::string head = "  ";
    head.append(flag.name).append(" ").append(flag.operand).resize(18, ' ');
    text.append(head).append(flag.help) += '\n';
  }
  return text;
}

}  // namespace alldiff::flatzinc
