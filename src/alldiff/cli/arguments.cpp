#include "alldiff/cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <span>
#include <variant>

#include "alldiff/cli/declarer.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::cli {
namespace {

using tables::Document;
using tables::Format;
using tables::in_quotes;

// Headings in the help. An option of the first four is refused for the other kind of input.
constexpr const char* kQuestion = "Tables: the question";
constexpr const char* kRules = "Tables: rules (most can also be columns)";
constexpr const char* kReading = "Tables: how to read them (each is guessed if not given)";
constexpr const char* kModels = "Models";
constexpr const char* kGeneral = "Options";

std::string extension_of(const std::string& path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string::npos || path[dot] == '/' ? "" : tables::folded(path.substr(dot + 1));
}

void declare_reading(Declarer add, tables::ReadOptions& options) {
  using tables::DateOrder, tables::Duplicates, tables::Shape, tables::SlotKind;
  add.text("--sheet", "NAME", "The sheet of a workbook, by name or number", options.sheet);
  add.text("--encoding", "NAME", "Such as utf-8 or windows-1250", options.encoding);
  add.word<char>("--delimiter", "What separates cells",
                 {{"comma", ','},
                  {"semicolon", ';'},
                  {"tab", '\t'},
                  {"bar", '|'},
                  {"space", ' '},
                  {",", ','},
                  {";", ';'},
                  {"\t", '\t'},
                  {"|", '|'}},
                 options.delimiter);
  add.word<char>("--decimal", "The decimal mark of costs",
                 {{"point", '.'}, {"comma", ','}, {".", '.'}, {",", ','}}, options.decimal_mark);
  add.number("--header", "ROW", "The row with the headings", 1U, ~0U, options.header_row);
  add.flag("--no-header", "There are no headings", [&] { options.header_row = 0; });
  add.number("--first-row", "ROW", "The first row of data", 1U, ~0U, options.first_row);
  add.number("--last-row", "ROW", "The last row of the table", 1U, ~0U, options.last_row);
  add.flag("--transpose", "The people are across the top", [&] { options.transpose = true; });
  Words<Shape> shapes;
  for (const std::string_view name : tables::kShapeNames)
    shapes.emplace_back(name, static_cast<Shape>(shapes.size()));
  add.word("--shape", "What the columns hold", shapes, options.shape);
  add.list("--name-column", "By heading, letter or number; several are joined; or none",
           options.name_columns);
  add.list("--columns",
           "The columns with the slots, such as C:AA; for rows, the slot and then the cost",
           options.columns);
  const auto set_sense = [&options](bool exclusions) {
    return [&options, exclusions] {
      if (options.exclusions == !exclusions)
        throw Error("--wishes and --exclusions exclude each other");
      options.exclusions = exclusions;
    };
  };
  add.flag("--exclusions", "Those columns say what each person cannot take", set_sense(true));
  add.flag("--wishes", "They say what each can take, whatever their headings", set_sense(false));
  add.list("--except-columns", "Columns of exclusions beside the wishes", options.except_columns);
  add.word<Duplicates>("--duplicates", "What one name on two rows means",
                       {{"merge", Duplicates::merge},
                        {"separate", Duplicates::separate},
                        {"last", Duplicates::last}},
                       options.duplicates);
  add.word<std::string>("--list-separator", "What separates options within a cell",
                        {{"comma", ","},
                         {"semicolon", ";"},
                         {"space", " "},
                         {"bar", "|"},
                         {"slash", "/"},
                         {"line", "\n"},
                         {"none", ""}},
                        options.list_separators);
  add.texts("--label", "TEXT", "One slot that has a separator in it; may be repeated",
            options.labels);
  add.texts("--yes", "WORD", "A cell that allows a slot; may be repeated", options.yes);
  add.texts("--no", "WORD", "A cell that forbids a slot; may be repeated", options.no);
  add.texts("--if-need-be", "WORD", "A cell that allows a slot as second best; may be repeated",
            options.if_need_be);
  add.texts("--rank", "WORD", "A rank in a grid; repeat it for each, best first", options.ranks);
  add.word<SlotKind>("--slots", "What kind the slots are",
                     {{"integer", SlotKind::integer},
                      {"time", SlotKind::time},
                      {"date", SlotKind::date},
                      {"label", SlotKind::label}},
                     options.slot_kind);
  add.word<DateOrder>(
      "--dates", "How to read 3/4/2026",
      {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}},
      options.date_order);
  add.flag("--date-ranges", "Read a date such as 3-Jun as the range 3-6 that it was",
           [&] { options.date_ranges = true; });
  add.text("--step", "STEP", "From one slot to the next, such as 5, 30m, 2h or 7d", options.step);
  add.list("--order", "Every label in order, for windows and ranges of labels", options.order);
}

void declare_question(Declarer add, Arguments& arguments) {
  const auto aim_for = [&arguments](assignment::Goal goal) {
    return [&arguments, goal] {
      if (std::exchange(arguments.reading.goal, goal) != assignment::Goal::any) {
        throw Error("--minimize and --maximize exclude each other");
      }
    };
  };
  add.flag("--minimize", "The least total of the costs or ranks",
           aim_for(assignment::Goal::minimize));
  add.flag("--maximize", "The greatest total", aim_for(assignment::Goal::maximize));
  add.texts("--capacity", "N|SLOT=N", "How many every slot holds, or one slot; may be repeated",
            arguments.capacities);
  add.text("--capacities", "FILE",
           "A table of slots, how many each holds, and perhaps minimums, groups and times",
           arguments.capacities_file);
  add.flag("--pairs", "Pair the people with one another", [&] { arguments.reading.pairs = true; });
  add.flag("--one-sided", "With --pairs, it is enough that one lists the other",
           [&] { arguments.reading.one_sided = true; });
  add.flag("--mends", "With no solution, name the cells that clash and options that would help",
           [&] { arguments.mends = true; });
  add.flag("--partial", "Place as many as possible", [&] { arguments.partial = true; });
}

tables::RuleOptions::Column rule_column(const std::string& setting, const std::string& kinds) {
  const std::size_t equals = setting.find('=');
  const auto* name =
      std::find(tables::kRuleNames.begin(), tables::kRuleNames.end(), setting.substr(0, equals));
  if (equals == std::string::npos || name == tables::kRuleNames.end())
    throw Error("--rule: " + in_quotes(setting) + " is not KIND=COLUMN, with a KIND of " + kinds);
  return {static_cast<tables::RuleKind>(name - tables::kRuleNames.begin()),
          setting.substr(equals + 1)};
}

void declare_rules(Declarer add, Arguments& arguments) {
  tables::RuleOptions& rules = arguments.reading.rules;
  const auto flag = [&](const char* name, const char* help, bool& target) {
    add.flag(name, help, [&target] { target = true; });
  };
  add.texts("--minimum", "N|SLOT=N", "How many every slot needs, or one slot", rules.minimums);
  flag("--allow-closing", "A slot has its minimum or nobody", rules.allow_closing);
  flag("--balance", "Sizes as even as can be", rules.balance);
  add.texts("--limit", "SLOT,SLOT=N",
            "How many those slots hold between them; also GROUP=N, or N for each group",
            rules.limits);
  add.texts("--wanted", "N|NAME=N",
            "How many different slots everyone gets, or one person; N may be 1-3", rules.wanted);
  flag("--rounds", "Each column of slots is a round, and everyone gets one of each", rules.rounds);
  add.texts("--apart", "NAME,NAME", "No two of these share a slot", rules.apart);
  add.texts("--together", "NAME,NAME", "These share their slot", rules.together);
  add.texts("--speaker", "TALK,TALK", "These have one speaker, so none overlap", rules.speakers);
  add.texts("--duration", "TIME|NAME=TIME", "How long everyone takes, or one; such as 45 or 1h30",
            rules.durations);
  flag("--no-overlap", "Slots of one room that overlap in time exclude each other",
       rules.no_overlap);
  add.texts("--pin", "NAME=SLOT", "Already decided", rules.pins);
  add.text("--previous", "FILE", "An earlier answer, to be changed as little as possible",
           arguments.previous_file);
  add.list("--waive", "Cells, such as E3, whose rules do not count", arguments.waived);
  flag("--fair", "The fewest at the worst rank, then at the next, and so on", rules.fair);
  flag("--anywhere", "Who has no options, or finds them full, gets what the others leave",
       rules.anywhere);
  flag("--gift", "A gift exchange: everyone draws another person", rules.gift);
  flag("--one-loop", "A gift exchange in which the draws form one loop", rules.one_loop);
  std::string kinds;
  for (const std::string_view name : tables::kRuleNames)
    (kinds += kinds.empty() ? "" : ", ") += name;
  add.value("--rule", "KIND=COLUMN", "What a column says: " + kinds,
            [&rules, kinds](const std::string& setting) {
              rules.columns.push_back(rule_column(setting, kinds));
            });
}

void declare_models(Declarer add, Arguments& arguments) {
  constexpr unsigned kMostThreads = 1024;
  add.texts("-D,--define", "'n=8'", "MiniZinc data; may be repeated", arguments.definitions);
  add.number("--threads", "N", "Search with this many threads, 1 to 1024", 1U, kMostThreads,
             arguments.threads);
  add.flag("--free-search", "Let the solver depart from the model's search order",
           [&] { arguments.free_search = true; });
  add.flag("--no-learning", "Plain chronological search", [&] { arguments.learning = false; });
}

Words<Level> level_words() {
  Words<Level> words;
  for (const Level level : kLevels) words.emplace_back(name_of(level), level);
  return words;
}

class Parser {
 public:
  explicit Parser(std::span<const char* const> words) : words_(words) {
    app_.set_version_flag("--version", "alldiff " ALLDIFF_VERSION);
    app_.footer(
        "Exit status: 0 answered, 1 no solution, 2 bad input or usage, 3 stopped by a limit.\n");
    app_.require_subcommand(0, 1);

    CLI::App& solve =
        command(Command::solve, "solve", "Find an assignment for a table, or solve a model");
    Declarer add(solve, kGeneral);
    add.flag("--all", "Every solution; with an objective, every optimal one",
             [this] { arguments_.all = true; });
    add.flag("--count", "Only how many those are", [this] { arguments_.count = true; });
    Declarer of_tables(solve, kQuestion);
    of_tables.flag("--by-slot", "List the people in each slot",
                   [this] { arguments_.by_slot = true; });
    of_tables.flag("--summary", "Say how many got their first choice, their second, and so on",
                   [this] { arguments_.summary = true; });
    Declarer(solve, kModels)
        .word("--level", "Filter every alldifferent at this level", level_words(),
              arguments_.level);

    declare_filter(Declarer(
        command(Command::filter, "filter", "Show what each person can still get"), kGeneral));
    Declarer explain(
        command(
            Command::explain, "explain",
            "Say who clashes and what would mend it; with NAME SLOT, why that choice fails or what "
            "it costs"),
        kGeneral);
    explain.text("--person", "NAME", "With --take, in place of NAME SLOT", arguments_.person);
    explain.text("--take", "SLOT", "The slot to ask about", slot_);
    Declarer(command(Command::draw, "draw", "Draw the table as SVG, or write a report as HTML"),
             kGeneral)
        .word<assignment::Layout>(
            "--layout", "By default a graph while that is readable",
            {{"graph", assignment::Layout::graph}, {"matrix", assignment::Layout::matrix}},
            arguments_.layout);
    command(Command::compare, "compare", "Show which level of filtering pays on a table or model");
    Declarer read(command(Command::read, "read", "Show how a table is understood"), kGeneral);
    read.text("--person", "NAME", "Show this person, and not the first few", arguments_.person);
    read.flag("--cells", "In JSON, also give every cell", [this] { arguments_.cells = true; });
    declare_open();
  }

  std::optional<Arguments> parse(int argc, const char* const* argv, std::string& answer) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      std::ostringstream text;
      app_.exit(request, text);
      answer = text.str();
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw Error(error.what() + std::string("; see --help"));
    }
    if (app_.get_subcommands().empty())
      throw Error("say solve, filter, explain, draw, compare, read or open; see --help");
    if (arguments_.opens_page) return std::move(arguments_);
    settle_input(*app_.get_subcommands()[0]);
    settle_output();
    settle_filter();
    if (arguments_.cells && arguments_.format != Format::json)
      throw Error("--cells needs --format json");
    if (arguments_.all && arguments_.count) throw Error("--all and --count exclude each other");
    if ((arguments_.by_slot || arguments_.summary) &&
        (arguments_.all || arguments_.count || arguments_.document == Document::svg)) {
      throw Error(
          "--by-slot and --summary are for one assignment as text, csv, json, xlsx or html");
    }
    if (arguments_.reading.one_sided && !arguments_.reading.pairs)
      throw Error("--one-sided needs --pairs");
    return std::move(arguments_);
  }

 private:
  CLI::App& command(Command which, const std::string& name, const std::string& help) {
    CLI::App& sub = *app_.add_subcommand(name, help);
    sub.callback([this, which] { arguments_.command = which; });
    // Declaring every command's options takes longer than solving a small table.
    if (std::find(words_.begin(), words_.end(), name) == words_.end()) return sub;
    const bool takes_models = which == Command::solve || which == Command::compare;
    sub.add_option("FILE", arguments_.files,
                   takes_models ? "A table (CSV, TSV, .xlsx, .ods, .xls, or - for standard input), "
                                  "a .fzn, or a .mzn "
                                  "and its data files"
                   : which == Command::explain
                       ? "A table (CSV, TSV, .xlsx, .ods, .xls, or - for standard input), then "
                         "perhaps NAME and SLOT"
                       : "A table (CSV, TSV, .xlsx, .ods, .xls, or - for standard input)")
        ->type_name("");
    Declarer add(sub, kGeneral);
    add.text("-o,--output", "FILE", "Write a .txt, .csv, .json, .xlsx, .svg, .html or .ics file",
             arguments_.output);
    add.word("--format", "By default text, or as the name of the output says", formats_, format_);
    add.flag("--bom", "Mark CSV as UTF-8, so that Excel on Windows keeps its accents",
             [this] { arguments_.byte_order_mark = true; });
    add.number("--time-limit", "SECONDS",
               which == Command::compare ? "For each level of a model; by default 10"
                                         : "Stop after this long",
               0.0, std::numeric_limits<double>::max(), arguments_.time_limit);
    if (takes_models || which == Command::draw) {
      add.number<std::uint64_t>("--seed", "N", "Another number, perhaps another answer", 0,
                                ~std::uint64_t{0}, arguments_.seed);
    }
    add.flag("-q,--quiet", "Say nothing of how the file was read, or of progress",
             [this] { arguments_.quiet = true; });
    if (which != Command::compare) declare_question(Declarer(sub, kQuestion), arguments_);
    if (which != Command::compare) declare_rules(Declarer(sub, kRules), arguments_);
    declare_reading(Declarer(sub, kReading), arguments_.reading);
    if (takes_models) declare_models(Declarer(sub, kModels), arguments_);
    return sub;
  }

  void declare_open() {
    constexpr int kLastPort = 65535;
    CLI::App& sub = *app_.add_subcommand("open", "Work on a table in a page of your browser");
    sub.callback([this] { arguments_.opens_page = true; });
    Declarer add(sub, kGeneral);
    add.texts("FILE", "", "The table to start with", arguments_.files);
    add.number("--port", "N", "Listen on this port, and not on any free one", 1, kLastPort,
               arguments_.port);
    add.flag("--no-browser", "Only print the address",
             [this] { arguments_.starts_browser = false; });
  }

  void declare_filter(Declarer add) {
    add.word("--level", "How much to remove; by default domain, which is all that can go",
             level_words(), arguments_.level);
    Words<Algorithm> algorithms;
    for (const Algorithm algorithm : kAlgorithms)
      algorithms.emplace_back(name_of(algorithm), algorithm);
    add.word("--algorithm", "By default the fastest for the level", algorithms,
             arguments_.algorithm);
    add.number<std::size_t>("-m", "M", "For relational: how many disequalities are taken together",
                            1, ~std::size_t{0}, m_);
  }

  void settle_input(const CLI::App& sub) {
    std::vector<std::string>& files = arguments_.files;
    if (files.empty()) throw Error("name a file, or - for standard input; see --help");
    const auto is_model = [](const std::string& file) {
      return extension_of(file) == "mzn" || extension_of(file) == "fzn" ||
             file.ends_with(".fzn.json");
    };
    if (arguments_.command == Command::explain && files.size() == 3) {
      arguments_.choice = {files[1], files[2]};
      files.resize(1);
    }
    if (arguments_.command == Command::explain && !(arguments_.person + slot_).empty()) {
      if (arguments_.person.empty() || slot_.empty() || !arguments_.choice.empty())
        throw Error("--person and --take go together, in place of NAME SLOT");
      arguments_.choice = {arguments_.person, slot_};
    }
    std::stable_partition(files.begin(), files.end(), is_model);
    arguments_.is_model = is_model(files[0]);
    if (arguments_.is_model && arguments_.command != Command::solve &&
        arguments_.command != Command::compare) {
      throw Error(sub.get_name() + " takes a table; for a model, use solve or compare");
    }
    arguments_.needs_minizinc = extension_of(files[0]) == "mzn";
    if (!arguments_.needs_minizinc && files.size() + arguments_.definitions.size() > 1) {
      throw Error(arguments_.command == Command::explain
                      ? "explain takes a table, or a table, a name and a slot"
                      : "only a .mzn model takes data or further files");
    }
    for (const CLI::Option* option : sub.get_options()) {
      const std::string& group = option->get_group();
      if (option->count() > 0 &&
          (arguments_.is_model ? group == kQuestion || group == kRules || group == kReading
                               : group == kModels)) {
        if (option->get_name() == "--threads") continue;  // a table needs only one
        throw Error(option->get_name() + " does not apply to a " +
                    (arguments_.is_model ? "model" : "table"));
      }
    }
  }

  void settle_output() {
    if (arguments_.output == "-") arguments_.output.clear();
    const std::string extension = extension_of(arguments_.output);
    const std::string word = extension == "txt" ? "text" : extension == "htm" ? "html" : extension;
    const auto named = std::find_if(formats_.begin(), formats_.end(),
                                    [&](auto& entry) { return entry.first == word; });
    if (!format_ && named != formats_.end()) format_ = named->second;
    if (!format_ && !arguments_.output.empty()) {
      throw Error("the name " + in_quotes(arguments_.output) +
                  " says no format; end it in .txt, .csv, .json, .xlsx, .svg, .html or .ics, or "
                  "pass --format");
    }
    if (!format_ && arguments_.command == Command::draw) format_ = Document::svg;
    if (const Document* document = format_ ? std::get_if<Document>(&*format_) : nullptr) {
      arguments_.document = *document;
      if (*document == Document::ics && (arguments_.command != Command::solve ||
                                         arguments_.is_model || arguments_.all || arguments_.count))
        throw Error("a calendar shows the one assignment that solve finds for a table");
      if (arguments_.is_model || arguments_.command == Command::compare ||
          arguments_.command == Command::read || arguments_.all || arguments_.count ||
          !arguments_.choice.empty() || arguments_.algorithm ||
          arguments_.level.value_or(Level::domain) != Level::domain) {
        throw Error(
            "SVG and HTML show one assignment of a table; for this answer choose text, csv, json "
            "or xlsx");
      }
    } else if (arguments_.command == Command::draw) {
      throw Error("draw writes SVG or HTML");
    } else if (format_) {
      arguments_.format = std::get<Format>(*format_);
    }
    if (arguments_.byte_order_mark && arguments_.format != Format::csv)
      throw Error("--bom is for CSV");
    if (arguments_.format == Format::xlsx && arguments_.output.empty())
      throw Error("xlsx needs a file: pass -o");
  }

  void settle_filter() {
    const std::optional<Algorithm> algorithm =
        arguments_.algorithm ? arguments_.algorithm->algorithm() : std::nullopt;
    if (m_ && algorithm != Algorithm::relational) throw Error("-m needs --algorithm relational");
    if (m_) arguments_.algorithm = Method::relational(*m_);
    if (algorithm && arguments_.level && level_of(*algorithm) != *arguments_.level) {
      throw Error(std::string(name_of(*algorithm)) + " reaches the level " +
                  std::string(name_of(level_of(*algorithm))) + ", not " +
                  std::string(name_of(*arguments_.level)));
    }
  }

  using AnyFormat = std::variant<Format, Document>;

  std::span<const char* const> words_;
  CLI::App app_{"Gives everyone a different slot, or says why that cannot be done.", "alldiff"};
  Arguments arguments_;
  const Words<AnyFormat> formats_{{"text", Format::text}, {"csv", Format::csv},
                                  {"json", Format::json}, {"xlsx", Format::xlsx},
                                  {"svg", Document::svg}, {"html", Document::html},
                                  {"ics", Document::ics}};
  std::optional<AnyFormat> format_;
  std::optional<std::size_t> m_;
  std::string slot_;
};

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv, std::string& answer) {
  return Parser(std::span(argv, argc)).parse(argc, argv, answer);
}

}  // namespace alldiff::cli
