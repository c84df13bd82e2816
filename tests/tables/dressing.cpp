#include "tables/dressing.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "tables/languages.hpp"

namespace alldiff::tables::testing {
namespace {

using Words = std::vector<std::string>;
using std::to_string;

Words split(const std::string& list) {
  Words words(1);
  for (const char c : list) c == '|' ? void(words.emplace_back()) : words.back().push_back(c);
  return words;
}

class Dresser {
 public:
  explicit Dresser(std::uint32_t seed)
      : random_(seed), words_(kWordings[below(kWordings.size())]) {}

  Dressed dress() {
    const std::vector<std::pair<const char*, void (Dresser::*)()>> layouts{
        {"choices", &Dresser::choices},       {"choices", &Dresser::choices},
        {"checkboxes", &Dresser::checkboxes}, {"checkboxes", &Dresser::checkboxes},
        {"exclusions", &Dresser::exclusions}, {"ranking", &Dresser::ranking},
        {"rank grid", &Dresser::rank_grid},   {"rank grid", &Dresser::rank_grid},
        {"tick grid", &Dresser::tick_grid},   {"days", &Dresser::days},
        {"windows", &Dresser::windows},       {"rows", &Dresser::rows},
        {"doodle", &Dresser::doodle},         {"framadate", &Dresser::framadate},
        {"rallly", &Dresser::rallly},         {"when2meet", &Dresser::when2meet},
        {"moodle", &Dresser::moodle},         {"preflib", &Dresser::preflib},
        {"or-library", &Dresser::or_library}, {"wishes and exclusions", &Dresser::both}};
    const auto& [name, build] = layouts[below(layouts.size())];
    result_.layout = name;
    result_.known_language = words_.known;
    invent_problem();
    (this->*build)();
    if (result_.bytes.empty()) write_csv();
    return result_;
  }

 private:
  // The standard's distributions differ between libraries, and a seed must not.
  std::size_t below(std::size_t limit) { return random_() % limit; }
  bool one_in(std::size_t ways) { return below(ways) == 0; }
  std::string pick(const std::string& list) { return split(list)[below(split(list).size())]; }
  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t at = items.size(); at > 1; --at) std::swap(items[at - 1], items[below(at)]);
  }

  void invent_problem() {
    names_ = split(
        "Ada Byrne|Bo Chen|Cem|Dara O'Neil|Émile|Femi Ade|Gus|Hana|Ivo Král|Jo|Kai|Lena "
        "Voß|May|Noor");
    shuffle(names_);
    names_.resize(4 + below(names_.size() - 3));
    slots_ = split(
        one_in(3)              ? words_.days
        : pick("a|b|c") == "a" ? "Pottery|Robotics|Choir|Street dance|Film club|Rowing"
        : one_in(2)
            ? "T1|T2|T3|T4|T5|T6"
            : "Mapping the tides of the bay|Bees|A study of old bridges|Solar cars|Knots|Maps");
    slots_.resize(3 + below(4));
    for (std::size_t person = 0; person < names_.size(); ++person) {
      std::vector<std::size_t>& liked = liked_.emplace_back(slots_.size());
      std::iota(liked.begin(), liked.end(), 0);
      shuffle(liked);
      liked.resize(person == 0 ? 3 : 1 + below(slots_.size()));
      result_.truth[names_[person]];
    }
  }

  [[nodiscard]] std::size_t rank(std::size_t person, std::size_t slot) const {
    const auto found = std::find(liked_[person].begin(), liked_[person].end(), slot);
    return found == liked_[person].end() ? 0 : found - liked_[person].begin() + 1;
  }

  void allow(std::size_t person, const std::string& slot, std::size_t cost) {
    result_.truth[names_[person]][slot] = result_.minimize ? static_cast<std::int64_t>(cost) : 0;
  }

  void allow_liked() {
    for (std::size_t person = 0; person < names_.size(); ++person) {
      for (const std::size_t slot : liked_[person]) allow(person, slots_[slot], rank(person, slot));
    }
  }

  template <class CellOf>
  void column(const std::string& heading, CellOf cell_of) {
    table_.resize(names_.size() + 1);
    table_[0].push_back(heading);
    for (std::size_t person = 0; person < names_.size(); ++person)
      table_[person + 1].push_back(cell_of(person));
  }

  std::string stamp() {
    const auto two = [&] { return to_string(10 + below(50)); };
    return "3/" + to_string(4 + below(3)) + "/2026 " + to_string(8 + below(12)) + ':' + two() +
           ':' + two();
  }

  /// The bookkeeping of Google Forms, of Microsoft Forms or of nobody, the names, and some details.
  void open_form(bool may_have_numbers = true) {
    const std::size_t maker = below(3);
    const auto stamps = [&](std::size_t) { return stamp(); };
    if (maker == 1) column("ID", [](std::size_t person) { return to_string(person + 1); });
    if (maker == 1) column(words_.started, stamps);
    if (maker < 2) column(maker == 0 ? words_.stamp : words_.completed, stamps);
    if (maker == 1 || one_in(3)) {
      column(pick(words_.mail),
             [](std::size_t person) { return 'u' + to_string(person) + "@example.org"; });
    }
    column(pick(words_.name), [&](std::size_t person) { return names_[person]; });
    if (one_in(3)) column(pick(words_.group), [&](std::size_t) { return pick("7a|7b|8a"); });
    if (one_in(4) && may_have_numbers)
      column(pick(words_.year), [&](std::size_t) { return to_string(11 + below(3)); });
    is_form_ = maker < 2;
  }

  void free_text(const std::string& heading) {
    column(heading, [&](std::size_t) {
      return one_in(3) ? ""
                       : pick("I like|My sister did|We heard about|Keen on") + ' ' +
                             pick("the teacher|making things|it, a lot|the trips") +
                             pick("| so far| this year");
    });
  }

  void close_form() {
    const Words marks = split(words_.yes_no_maybe);
    if (one_in(4)) column(pick(words_.lift), [&](std::size_t) { return marks[below(2)]; });
    if (one_in(3)) free_text(pick(words_.comments));
  }

  /// In the order of the form's boxes.
  std::string list_of(std::size_t person, bool wanted, const std::string& separator) {
    std::string list;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if ((rank(person, slot) > 0) == wanted)
        (list += list.empty() ? "" : separator) += slots_[slot];
    }
    return list;
  }

  void choices() {
    result_.minimize = !one_in(4);
    const std::size_t style = below(4);
    if (one_in(5) && style < 3) slots_ = {"11", "12", "15", "17", "20", "24"};
    open_form();
    const std::string stem = pick(words_.numbered_choice);
    for (std::size_t place = 0; place < 3; ++place) {
      column(style < 2    ? split(words_.choices)[place]
             : style == 2 ? stem + to_string(place + 1)
                          : to_string(place),
             [&](std::size_t person) {
               return place < liked_[person].size() ? slots_[liked_[person][place]] : "";
             });
      if (place == 0 && one_in(4)) free_text(pick(words_.why));
    }
    for (auto& liked : liked_) liked.resize(std::min<std::size_t>(liked.size(), 3));
    allow_liked();
    close_form();
  }

  void checkboxes() {
    open_form();
    if (is_form_ && one_in(3)) {
      const Words labels =
          split(one_in(2) ? "Setup (tables, chairs)|Door|Bar (tea, cake)|Tidying|Raffle|Parking"
                          : "Monday, June 1|Tuesday, June 2|Friday, June 5|Monday, June 8|Tuesday, "
                            "June 9|Friday, June 12");
      std::copy_n(labels.begin(), slots_.size(), slots_.begin());
    }
    const std::string separator = pick(", |, |;");
    column(pick(words_.can), [&](std::size_t person) { return list_of(person, true, separator); });
    allow_liked();
    close_form();
  }

  /// Someone rules out each slot, or the table would not show that it exists.
  void exclusions() {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) std::erase(liked_[slot % 2], slot);
    open_form();
    column(pick(words_.cannot), [&](std::size_t person) { return list_of(person, false, ", "); });
    allow_liked();
    close_form();
  }

  void both() {
    open_form();
    column(pick(words_.can), [&](std::size_t person) { return list_of(person, true, ", "); });
    column(pick(words_.cannot), [&](std::size_t person) {
      if (person > 0 && one_in(2)) return std::string();
      const std::size_t slot = liked_[person].back();
      liked_[person].pop_back();
      return slots_[slot];
    });
    allow_liked();
  }

  void ranking() {
    result_.minimize = true;
    open_form();
    column(pick(words_.order), [&](std::size_t person) {
      std::string list;
      for (const std::size_t slot : liked_[person]) list += slots_[slot] + ';';
      return list;
    });
    allow_liked();
    close_form();
  }

  void rank_grid() {
    result_.minimize = true;
    const bool bracketed = !one_in(3);
    const bool worded = one_in(2);
    const std::string question = pick(words_.order);
    open_form();
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      column(bracketed ? question + " [" + slots_[slot] + ']' : slots_[slot],
             [&](std::size_t person) {
               const std::size_t place = rank(person, slot);
               return place == 0 ? "" : worded ? split(words_.ranks)[place - 1] : to_string(place);
             });
    }
    allow_liked();
    close_form();
  }

  void tick_grid() {
    const bool bracketed = one_in(2);
    const bool negated = bracketed && one_in(3);
    const std::string question = pick(negated ? words_.cannot : words_.can);
    const Words marks = split(one_in(2) ? words_.yes_no_maybe : pick("a|b") == "a" ? "x|" : "1|0");
    open_form();
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      column(
          bracketed ? question + " [" + slots_[slot] + ']' : slots_[slot],
          [&](std::size_t person) { return marks[(rank(person, slot) > 0) == negated ? 1 : 0]; });
    }
    allow_liked();
    close_form();
  }

  void days() {
    const Words days = split(words_.days);
    const Words parts = split(words_.parts);
    const std::string question = one_in(2) ? pick(words_.can) : "";
    open_form();
    for (std::size_t day = 0; day < 2 + slots_.size() % 2; ++day) {
      column(question.empty() ? days[day] : question + " [" + days[day] + ']',
             [&](std::size_t person) {
               std::string list;
               for (const std::string& part : parts) {
                 if (person > 0 && one_in(2)) continue;
                 (list += list.empty() ? "" : ", ") += part;
                 allow(person, days[day] + ' ' + part, 0);
               }
               return list;
             });
    }
    close_form();
  }

  void windows() {
    const bool clock = one_in(2);
    const auto name = [&](std::size_t slot) { return to_string(slot + 9) + (clock ? ":00" : ""); };
    open_form();
    std::vector<std::size_t> first;
    column(pick(words_.earliest), [&](std::size_t person) {
      return name(first.emplace_back(person < 2 ? person : below(4)));
    });
    column(pick(words_.latest), [&](std::size_t person) {
      const std::size_t last = first[person] + below(4);
      for (std::size_t slot = first[person]; slot <= last; ++slot) allow(person, name(slot), 0);
      return name(last);
    });
    close_form();
  }

  void rows() {
    result_.minimize = true;
    table_ = {{pick(words_.name), pick(words_.slot), pick(words_.cost)}};
    for (std::size_t person = 0; person < names_.size(); ++person) {
      for (const std::size_t slot : liked_[person])
        table_.push_back({names_[person], slots_[slot], to_string(rank(person, slot))});
    }
    allow_liked();
  }

  /// A first choice is a yes, a third "if need be". Returns how many have each slot.
  Words poll(const Words& marks) {
    result_.minimize = one_in(2);
    Words counts{words_.count};
    column("", [&](std::size_t person) { return names_[person]; });
    const bool tally = one_in(2);
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      std::vector<std::size_t> count(3);
      column("", [&](std::size_t person) {
        const std::size_t mark = rank(person, slot) == 0 ? 1 : rank(person, slot) == 3 ? 2 : 0;
        if (mark != 1) allow(person, slots_[slot], mark == 0 ? 1 : 2);
        ++count[mark];
        return marks[mark];
      });
      counts.push_back(to_string(count[0]) +
                       (tally ? ':' + to_string(count[2]) + ':' + to_string(count[1]) : ""));
    }
    return counts;
  }

  void doodle() {
    const Words days = split(words_.days);
    std::vector<Words> top{
        {"Poll \"Desk\""}, {"https://example.org/poll/k3"}, {}, {"", "June 2026"}, {""}, {""}};
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      const std::string day = days[slot / 2] + ' ' + to_string(1 + slot / 2);
      top[4].push_back(slot % 2 == 0 ? day : "");
      top[5].push_back(slot % 2 == 0 ? "09:00 – 10:00" : "14:00 – 15:00");
      slots_[slot] = "June 2026 " + day + ' ' + top[5].back();
    }
    const Words counts = poll({"OK", "", "(OK)"});
    table_.erase(table_.begin());
    table_.insert(table_.begin(), top.begin(), top.end());
    table_.push_back(counts);
  }

  void framadate() {
    Words dates{""};
    Words times{""};
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      dates.push_back("2026-06-0" + to_string(1 + slot / 2));
      times.emplace_back(slot % 2 == 0 ? "10:00" : "16:00");
      slots_[slot] = dates.back() + ' ' + times.back();
    }
    poll(split(words_.yes_no_maybe));
    table_[0] = times;
    table_.insert(table_.begin(), dates);
  }

  void rallly() {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
      slots_[slot] =
          "Mon 1 Jun " + to_string(slot + 1) + ":00 PM - " + to_string(slot + 2) + ":00 PM";
    poll(split(words_.yes_no_maybe));
    table_[0] = slots_;
    table_[0].insert(table_[0].begin(), to_string(names_.size()) + " participants");
  }

  void when2meet() {
    const bool two_columns = one_in(2);
    table_ = {two_columns ? Words{"Day", "Time"} : Words{"Time"}};
    table_[0].insert(table_[0].end(), names_.begin(), names_.end());
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      const std::string day = split(words_.days)[slot / 2];
      const std::string time = slot % 2 == 0 ? "09:00:00 AM" : "09:15:00 AM";
      (slots_[slot] = day + ' ') += time;
      table_.push_back(two_columns ? Words{day, time} : Words{slots_[slot]});
      for (std::size_t person = 0; person < names_.size(); ++person)
        table_.back().emplace_back(rank(person, slot) > 0 ? "1" : "0");
    }
    allow_liked();
  }

  void moodle() {
    result_.minimize = true;
    column("ID", [](std::size_t person) { return to_string(40 + person); });
    column(pick(words_.name), [&](std::size_t person) { return names_[person]; });
    const std::string zero = "0 - " + pick(words_.known ? "Exclude" : words_.cannot);
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      column(slots_[slot], [&](std::size_t person) { return to_string(rank(person, slot)); });
      column(slots_[slot] + " - Text", [&](std::size_t person) {
        return rank(person, slot) == 0 ? zero : to_string(rank(person, slot));
      });
      column(slots_[slot] + " - Allocation",
             [&](std::size_t) { return split(words_.yes_no_maybe)[1]; });
    }
    allow_liked();
  }

  void number_the_people() {
    result_.minimize = result_.known_language = true;
    result_.truth.clear();
    for (std::size_t person = 0; person < names_.size(); ++person)
      names_[person] = to_string(person + 1);
  }

  void preflib() {
    number_the_people();
    std::string& text = result_.bytes =
        "# DATA TYPE: soi\n# NUMBER VOTERS: " + to_string(names_.size()) + '\n';
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
      text += "# ALTERNATIVE NAME " + to_string(slot + 1) + ": " + slots_[slot] + '\n';
    for (const auto& liked : liked_) {
      text += "1: ";
      for (const std::size_t slot : liked) text += to_string(slot + 1) + ',';
      text.back() = '\n';
    }
    allow_liked();
  }

  void or_library() {
    number_the_people();
    result_.bytes = ' ' + to_string(names_.size()) + '\n';
    for (std::size_t person = 0; person < names_.size(); ++person) {
      for (const std::string& slot : names_) {
        const std::size_t cost = below(100);
        allow(person, slot, cost);
        result_.bytes += ' ' + to_string(cost) + (one_in(7) ? "\n" : "");
      }
    }
  }

  void write_csv() {
    const std::string delimiter = pick(",|,|;|\t");
    const std::string end = pick("\n|\r\n");
    const bool quote_all = one_in(4);
    std::string& text = result_.bytes = one_in(4) ? "\ufeff" : "";
    if (one_in(8)) text += "# Exported on Monday, by the office" + end;
    for (const Words& row : table_) {
      for (const std::string& cell : row) {
        if (&cell != row.data()) text += delimiter;
        const bool quoted = quote_all || cell.find_first_of(delimiter + '"') != std::string::npos;
        if (quoted) text += '"';
        for (const char c : cell) text.append(c == '"' ? 2 : 1, c);
        if (quoted) text += '"';
      }
      text += end;
    }
    if (one_in(10)) text += "# end" + end;
  }

  std::mt19937 random_;
  const Wording& words_;
  Words names_;
  Words slots_;
  std::vector<std::vector<std::size_t>> liked_;  // each person's slots, best first
  std::vector<Words> table_;
  bool is_form_ = false;
  Dressed result_;
};

}  // namespace

Dressed dress(std::uint32_t seed) { return Dresser(seed).dress(); }

}  // namespace alldiff::tables::testing
