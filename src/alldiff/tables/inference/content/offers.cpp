#include "alldiff/tables/inference/content/offers.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/content/list_splitter.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/items.hpp"
#include "alldiff/tables/inference/words/rule_words.hpp"

namespace alldiff::tables {
namespace {

/// Spellings. With more, to look one up is a cache miss.
constexpr std::uint32_t kMostInCache = 1 << 13;

class OfferCollector {
 public:
  OfferCollector(const Sheet& sheet, const Layout& layout, const ReadOptions& options)
      : sheet_(sheet),
        layout_(layout),
        options_(options),
        marks_(options),
        lists_(sheet, layout, holds_lists() ? layout.slot_columns : std::vector<std::uint32_t>{},
               options),
        exceptions_(sheet, layout, layout.except_columns, options) {}

  Offers collect(Account& account) {
    if (layout_.is_grid()) read_headings();
    People& people = result_.people;
    people = read_people(
        sheet_, layout_, options_, [&] { return rows_may_be_pairs(); }, account);
    result_.shape = people.in_pairs ? Shape::rows : layout_.shape;
    if (result_.shape == Shape::lists) lists_.settle_spaces(marks_);
    lists_.settle_commas();
    result_.split_at_spaces = lists_.splits_at_spaces();
    prepare_rounds();
    constexpr std::size_t kUsualOffers = 4;  // of one person, where each has a column
    const std::size_t columns = layout_.shape == Shape::windows ? 1 : layout_.slot_columns.size();
    result_.offers.reserve(people.names.size() * std::min(columns, kUsualOffers));
    for (const std::uint32_t row : people.capacity_rows) {
      for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
        result_.capacities.emplace_back(place, cell);
      });
    }
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      const std::uint32_t person = people.of_row[row - layout_.first_row];
      expect_spellings(row);
      if (person != People::kNobody) read_row(row, person);
      if (result_.offers.size() + result_.ruled_out.size() > kMaxOptions) {
        sheet_.fail("more than " + std::to_string(kMaxOptions) + " options");
      }
    }
    if (layout_.shape == Shape::days) offer_whole_days();
    offer_whole_rounds();
    if (layout_.exclusions) turn_round();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool holds_lists() const {
    return layout_.shape == Shape::lists || layout_.shape == Shape::days;
  }

  /// A form that one person sent twice is no list of pairs.
  [[nodiscard]] bool rows_may_be_pairs() const {
    if (layout_.shape != Shape::lists || options_.shape || layout_.slot_columns.size() > 1 ||
        layout_.is_form)
      return false;
    const Heading heading(layout_.heading(layout_.slot_columns[0]));
    const bool plural = heading.topic == Topic::options && folded(heading.text).ends_with('s');
    return !plural && !heading.is_question && !lists_.any_cell_lists_several();
  }

  /// Calls `visit` with each filled cell of the slot columns in a row, and its place among them.
  template <class Visit>
  void for_each_slot_cell(std::uint32_t row, Visit visit) const {
    for (std::uint32_t place = 0; place < layout_.slot_columns.size(); ++place) {
      const Cell cell{row, layout_.slot_columns[place]};
      if (in_column_order_ && cell.column >= sheet_.width(row)) break;
      if (!sheet_[cell].empty()) visit(cell, place);
    }
  }

  /// Where a cell is one label among very many, starts to fetch those of a later row.
  void expect_spellings(std::uint32_t row) const {
    constexpr std::uint32_t kAhead = 4;
    if (result_.spellings.texts.size() <= kMostInCache || row + kAhead >= layout_.end_row) return;
    for_each_slot_cell(row + kAhead, [&](Cell cell, std::uint32_t) {
      if (!is_digit(sheet_[cell][0])) result_.spellings.texts.expect(sheet_[cell]);
    });
  }

  /// The spelling of a grid's column is its place.
  void read_headings() {
    for (std::uint32_t place = 0; place < layout_.slot_columns.size(); ++place) {
      const Cell cell{layout_.header.value_or(layout_.first_row), layout_.slot_columns[place]};
      const std::string heading =
          layout_.header ? layout_.slot_headings[place] : std::to_string(place + 1);
      if (heading.empty()) {
        sheet_.fail(cell,
                    "this column has no heading; give it one, or leave it out with --columns");
      }
      if (result_.spellings.add(heading, cell) != place) {
        sheet_.fail(cell, "an earlier column has the same heading; make them differ");
      }
    }
  }

  void read_row(std::uint32_t row, std::uint32_t person) {
    if (layout_.is_grid()) {
      read_grid_row(row, person);
    } else if (layout_.shape == Shape::windows) {
      read_window(row, person);
    } else if (layout_.shape == Shape::days) {
      read_days(row, person);
    } else if (!layout_.rounds.names.empty()) {
      read_rounds(row, person);
    } else {
      read_listed(row, person);
    }
    for (const std::uint32_t column : layout_.except_columns) {
      for (const std::string_view item : exceptions_.split(sheet_[{row, column}])) {
        if (!says_no(item)) result_.exceptions.push_back({person, item, {row, column}});
      }
    }
  }

  /// The words of a grid that are no marks, in the order of any numbers in them. Otherwise the
  /// commonest is first, since everyone has a first choice.
  [[nodiscard]] std::vector<std::string> unknown_words() const {
    constexpr std::size_t kMostWords = 30;
    std::vector<std::string> words;
    std::map<std::string_view, int> uses;
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row && words.size() < kMostWords;
         ++row) {
      for_each_slot_cell(row, [&](Cell cell, std::uint32_t) {
        const bool known = marks_.in_grid(sheet_[cell]) != Mark::other;
        if (!known && uses[sheet_[cell]]++ == 0) words.emplace_back(sheet_[cell]);
      });
    }
    const auto number_in = [](std::string_view word) {
      int number = 0;
      std::from_chars(std::find_if(word.begin(), word.end(), is_digit), word.end(), number);
      return number;
    };
    std::stable_sort(words.begin(), words.end(), [&](auto& a, auto& b) {
      return std::pair(number_in(a), -uses[a]) < std::pair(number_in(b), -uses[b]);
    });
    return words;
  }

  [[nodiscard]] Mark mark_in(Cell cell) const {
    const Mark mark = marks_.in_grid(sheet_[cell]);
    if (mark <= Mark::no) return mark;
    const std::string word(sheet_[cell]);
    std::vector<Answer> answers{{{"--yes", word}, "it is a tick"},
                                {{"--no", word}, "it is none"},
                                {{"--if-need-be", word}, "it is allowed, but second best"}};
    if (const std::vector<std::string> words = unknown_words();
        words.size() > 1 && layout_.is_grid()) {
      Answer& ranks = answers.emplace_back(Answer{{}, "these are ranks; put the best first"});
      for (const std::string& rank : words)
        ranks.options.insert(ranks.options.end(), {"--rank", rank});
    }
    throw Question(sheet_, cell, "this is neither a yes nor a no", answers);
  }

  /// "0" is a cost, but "-" and "no" forbid.
  [[nodiscard]] bool forbids(Cell cell) const {
    const std::string_view text = sheet_[cell];
    if (layout_.zero_forbids && parse_integer(text) == 0) return true;
    if (options_.no.empty() && !text.empty() && is_digit(text[0])) return false;
    return marks_.in_grid(text) == Mark::no &&
           (!is_number(text) || marks_.in_list(text) == Mark::no);
  }

  /// Whether a cell that forbids says so in words, which even `--anywhere` respects. A box that was
  /// not ticked does not.
  [[nodiscard]] bool bars(Cell cell) const {
    return options_.rules.anywhere &&
           (layout_.zero_forbids || !is_one_of(folded(sheet_[cell]), "0 0.0 - -- false unknown ☐"));
  }

  [[nodiscard]] bool is_vetoed(std::uint32_t row) const {
    const std::string word = layout_.veto_column ? folded(sheet_[{row, *layout_.veto_column}]) : "";
    return !word.empty() && !is_one_of(word, "0 - n no none false nein non");
  }

  void read_grid_row(std::uint32_t row, std::uint32_t person) {
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      const Mark mark = layout_.shape == Shape::marks ? mark_in(cell)
                        : forbids(cell)               ? Mark::no
                                                      : Mark::yes;
      if (!allows(mark) && !layout_.exclusions && bars(cell))
        result_.ruled_out.push_back({person, place, place, 0, cell});
      // "If need be" under "When can you not come?" leaves the slot open.
      if (!allows(mark) || (layout_.exclusions && mark == Mark::if_need_be)) return;
      result_.offers.push_back({person, place, place, static_cast<std::uint32_t>(mark), cell});
    });
  }

  void read_window(std::uint32_t row, std::uint32_t person) {
    const auto is_empty = [&](std::uint32_t column) { return sheet_[{row, column}].empty(); };
    if (layout_.exclusions && is_empty(layout_.slot_columns[0]) &&
        is_empty(layout_.slot_columns[1]))
      return;
    const auto end_in = [&](std::uint32_t column) {
      const Cell cell{row, column};
      if (sheet_[cell].empty()) {
        sheet_.fail(cell,
                    "a window needs both ends; fill this in, or pass --last-row if the table "
                    "ends above");
      }
      return result_.spellings.add(sheet_[cell], cell);
    };
    const std::uint32_t first = end_in(layout_.slot_columns[0]);
    const std::uint32_t last = end_in(layout_.slot_columns[1]);
    result_.offers.push_back({person, first, last, 0, {row, layout_.slot_columns[1]}});
  }

  /// Where a cell should hold one slot, a label may have commas, but "3, 4" is still two.
  [[nodiscard]] std::vector<std::string_view> items_in(std::string_view text) const {
    if (holds_lists()) return lists_.split(text);
    if (std::none_of(text.begin(), text.end(), [](char c) { return c == ',' || c == ';'; }) ||
        options_.slot_kind == SlotKind::label) {
      return {text};
    }
    std::vector<std::string_view> items = split_list(text, kUsualSeparators);
    return std::all_of(items.begin(), items.end(), is_typed) ? items : std::vector{text};
  }

  /// "No" answers "Any days that you cannot do?", but "0" and "N" may be slots.
  [[nodiscard]] bool says_no(std::string_view item) const {
    return marks_.in_list(item) == Mark::no ||
           (item.size() > 1 && !is_number(item) && marks_.in_grid(item) == Mark::no);
  }

  /// "Other" is a slot unless a form offered it, and "NA" is one among "EU" and "APAC".
  [[nodiscard]] bool is_label_here(std::string_view item) const {
    if (folded(item) == "other") return !layout_.is_form;
    if (item != "NA") return false;
    const auto is_code = [](std::string_view text) {
      return text != "NA" && text.size() > 1 &&
             std::all_of(text.begin(), text.end(), [](char c) { return 'A' <= c && c <= 'Z'; });
    };
    bool among_codes = false;
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row && !among_codes; ++row) {
      for_each_slot_cell(row, [&](Cell cell, std::uint32_t) {
        const std::vector<std::string_view> items = items_in(sheet_[cell]);
        among_codes |= std::any_of(items.begin(), items.end(), is_code) ||
                       (items.size() > 1 && std::count(items.begin(), items.end(), item) > 0);
      });
    }
    return among_codes;
  }

  /// Yes for every slot, no for none, and `other` for a slot.
  [[nodiscard]] Mark meaning_of(std::string_view item, Cell cell) const {
    if (options_.no.empty() && options_.yes.empty() && is_digit(item.back())) return Mark::other;
    if (layout_.shape != Shape::days && result_.spellings.texts.find(item)) return Mark::other;
    constexpr std::uint32_t kMostTypedLabels =
        10'000;  // more come from a program, and have no remarks
    const bool typed_by_hand = result_.spellings.texts.size() < kMostTypedLabels;
    const Mark mark = marks_.in_list(item);
    if (mark != Mark::maybe &&
        (mark != Mark::other || !(is_error_value(item) || (typed_by_hand && is_remark(item)))))
      return mark;
    if (options_.slot_kind == SlotKind::label || is_label_here(item)) return Mark::other;
    throw Question(
        sheet_, cell,
        (sheet_[cell] == item ? "this" : in_quotes(item)) + " does not seem to be a slot",
        {{{"--no", std::string(item)}, "it stands for no slot"},
         {{"--yes", std::string(item)}, "it stands for any slot"},
         {{"--slots", "label"}, "it is a slot"}});
  }

  /// "Not Tue" rules out a slot, but "Not Another Play" may be one.
  [[nodiscard]] std::optional<std::string_view> ruled_out_in(Cell cell) const {
    const std::optional<Exception> exception = exception_in(sheet_[cell]);
    if (!exception || exception->slots.empty() || layout_.exclusions ||
        marks_.in_list(sheet_[cell]) != Mark::other) {
      return std::nullopt;
    }
    const std::vector<std::string_view> items = split_list(exception->slots, kUsualSeparators);
    if (exception->firm || (!items.empty() && (is_typed(items[0]) || is_named_alone(items[0]))))
      return exception->slots;
    return std::nullopt;
  }

  [[nodiscard]] bool is_named_alone(std::string_view label) const {
    if (!all_labels_) {
      all_labels_.emplace();
      for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
        for_each_slot_cell(row, [&](Cell cell, std::uint32_t) {
          for (const std::string_view item : items_in(sheet_[cell]))
            all_labels_->insert(identity_of(item));
        });
      }
    }
    return all_labels_->contains(identity_of(label));
  }

  /// "Mon and Tue", "Clay or Drums, not Chess".
  void rule_out(std::string_view text, Cell cell, std::uint32_t person) {
    for (std::string_view item : split_list(text, kUsualSeparators)) {
      if (const std::optional<Exception> again = exception_in(item)) item = again->slots;
      while (!item.empty()) {
        const std::size_t link =
            is_named_alone(item) ? item.size()
                                 : std::min({item.find(" and "), item.find(" or "), item.size()});
        const std::uint32_t id = result_.spellings.add(item.substr(0, link), cell);
        result_.ruled_out.push_back({person, id, id, 0, cell});
        item.remove_prefix(link == item.size() ? link : item.find(' ', link + 1) + 1);
      }
    }
  }

  void read_listed(std::uint32_t row, std::uint32_t person) {
    if (const Cell slot{row, layout_.veto_column ? layout_.slot_columns[0] : 0}; is_vetoed(row)) {
      if (!sheet_[slot].empty()) {
        const std::uint32_t id = result_.spellings.add(sheet_[slot], slot);
        result_.ruled_out.push_back({person, id, id, 0, slot});
      }
      return;
    }
    if (layout_.mark_column && !allows(mark_in({row, *layout_.mark_column}))) return;
    if (layout_.cost_column) {
      const Cell cost{row, *layout_.cost_column};
      if (!sheet_[cost].empty() && forbids(cost)) return;
    }
    std::uint32_t listed = 0;
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      const auto offer = [&](std::uint32_t id) {
        const std::uint32_t rank = layout_.shape == Shape::choices ? place + 1 : ++listed;
        result_.offers.push_back(
            {person, id, id, rank, {row, layout_.cost_column.value_or(cell.column)}});
      };
      if (const std::optional<std::string_view> slots = ruled_out_in(cell)) {
        rule_out(*slots, cell, person);
        return offer(Offer::kAnySlot);
      }
      for (const std::string_view item : items_in(sheet_[cell])) {
        // "Mon to Fri, except Wed"
        if (const std::optional<Exception> but = exception_in(item);
            but && is_typed(but->slots) && listed > 0) {
          return rule_out({but->slots.begin(), sheet_[cell].end()}, cell, person);
        }
        const Mark mark = layout_.exclusions && says_no(item) ? Mark::no : meaning_of(item, cell);
        if (mark == Mark::no) continue;
        offer(mark == Mark::yes ? Offer::kAnySlot : result_.spellings.add(item, cell));
        if (mark != Mark::yes && layout_.capacity_column &&
            !sheet_[{row, *layout_.capacity_column}].empty()) {
          result_.capacities.emplace_back(result_.offers.back().first,
                                          Cell{row, *layout_.capacity_column});
        }
      }
    });
    result_.any_cell_lists_several |= listed > 1;
  }

  void prepare_rounds() {
    result_.of_round.resize(layout_.rounds.names.size());
    if (result_.of_round.empty() || layout_.shape != Shape::choices) return;
    std::map<std::string, std::uint32_t> rounds;  // by label
    for (std::uint32_t row = layout_.first_row; row < layout_.end_row; ++row) {
      for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
        const std::uint32_t round = layout_.rounds.of_column[place];
        result_.names_rounds |=
            marks_.in_list(sheet_[cell]) == Mark::other &&
            rounds.emplace(identity_of(sheet_[cell]), round).first->second != round;
      });
    }
    if (result_.names_rounds && !layout_.except_columns.empty()) {
      sheet_.fail(
          {layout_.first_row, layout_.except_columns[0]},
          "exclusions do not go with rounds that share slots; take them out of the choices");
    }
  }

  void read_rounds(std::uint32_t row, std::uint32_t person) {
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      const std::uint32_t round = layout_.rounds.of_column[place];
      const std::uint32_t rank = layout_.rounds.rank_of_column[place];
      const std::string_view item = sheet_[cell];
      if (ruled_out_in(cell)) sheet_.fail(cell, "a choice for a round is one slot");
      const Mark mark = meaning_of(item, cell);
      if (mark == Mark::yes) whole_rounds_.push_back({person, round, round, rank, cell});
      if (mark != Mark::other) return;
      const std::uint32_t id = result_.spellings.add(
          result_.names_rounds ? in_round(item, layout_.rounds.names[round]) : std::string(item),
          cell);
      result_.of_round[round].insert(id);
      if (result_.names_rounds) result_.labels_in_rounds.emplace(id, item);
      result_.offers.push_back({person, id, id, rank, cell});
    });
  }

  void offer_whole_rounds() {
    for (const Offer& round : whole_rounds_) {
      for (const std::uint32_t id : result_.of_round[round.first])
        result_.offers.push_back({round.person, id, id, round.rank, round.cell});
      if (result_.offers.size() > kMaxOptions)
        sheet_.fail("more than " + std::to_string(kMaxOptions) + " options");
    }
    if (result_.of_round.empty()) return;
    const auto add = [&](std::uint32_t place, std::uint32_t id, std::string_view label) {
      result_.of_round[layout_.rounds.of_column[place]].insert(id);
      if (!label.empty() && !is_calendar(label)) result_.labels_in_rounds.emplace(id, label);
    };
    for (const auto& [day, parts] : parts_) {
      for (const auto& [id, part] : parts) add(day, id, part);
    }
    for (std::uint32_t place = 0; layout_.is_grid() && place < layout_.slot_columns.size(); ++place)
      add(place, place, Heading(layout_.heading(layout_.slot_columns[place])).item);
  }

  /// "Morning" under "Saturday" is the slot "Saturday Morning".
  void read_days(std::uint32_t row, std::uint32_t person) {
    for_each_slot_cell(row, [&](Cell cell, std::uint32_t place) {
      for (const std::string_view item : items_in(sheet_[cell])) {
        const Mark mark = says_no(item) ? Mark::no : meaning_of(item, cell);
        if (mark == Mark::yes) whole_days_.push_back({person, place, place, 0, cell});
        if (mark != Mark::other) continue;
        const std::uint32_t id =
            result_.spellings.add(layout_.slot_headings[place] + ' ' + std::string(item), cell);
        if (parts_[place].emplace(id, item).second) refuse_overlap(parts_[place], item, cell);
        result_.offers.push_back({person, id, id, 0, cell});
      }
    });
  }

  /// As labels, "9:00-12:00" and "10:00-11:00" would be two slots that have nothing in common.
  void refuse_overlap(const std::map<std::uint32_t, std::string_view>& parts, std::string_view item,
                      Cell cell) const {
    const auto span_of = [](std::string_view text) -> std::optional<Interval> {
      const Item ends = classify(text);
      const auto measure = [&](const std::string& end) {
        return ends.kind == ItemKind::time ? parse_moment(end)->seconds : *parse_integer(end);
      };
      if (ends.kind != ItemKind::time && ends.kind != ItemKind::integer) return std::nullopt;
      return Interval{measure(ends.first), ends.last.empty()
                                               ? measure(ends.first)
                                               : std::max(measure(ends.last), kMinValue + 1) - 1};
    };
    constexpr std::size_t kMostCompared = 200;  // more parts of a day are single times
    const std::optional<Interval> own = span_of(item);
    if (!own || options_.slot_kind == SlotKind::label || parts.size() > kMostCompared) return;
    for (const auto& [id, text] : parts) {
      const std::optional<Interval> other = span_of(text);
      if (!other || identity_of(text) == identity_of(item) || other->hi < own->lo ||
          own->hi < other->lo)
        continue;
      throw Question(sheet_, cell,
                     in_quotes(item) + " overlaps " + in_quotes(text) +
                         " on the same day; list the slots of each one by one",
                     {{{"--slots", "label"}, "they are different slots all the same"}});
    }
  }

  void offer_whole_days() {
    for (const Offer& day : whole_days_) {
      if (parts_[day.first].empty()) {
        parts_[day.first].emplace(result_.spellings.add(layout_.slot_headings[day.first], day.cell),
                                  "");
      }
      for (const auto& [id, part] : parts_[day.first])
        result_.offers.push_back({day.person, id, id, 0, day.cell});
      if (result_.offers.size() > kMaxOptions)
        sheet_.fail("more than " + std::to_string(kMaxOptions) + " options");
    }
  }

  /// What was read as offered is ruled out, and all else is offered.
  void turn_round() {
    result_.ruled_out = std::exchange(result_.offers, {});
    for (std::uint32_t person = 0; person < result_.people.names.size(); ++person) {
      result_.offers.push_back({person, Offer::kAnySlot, Offer::kAnySlot, 0, {}});
    }
  }

  const Sheet& sheet_;
  const Layout& layout_;
  const ReadOptions& options_;
  const Marks marks_;
  ListSplitter lists_;
  const ListSplitter exceptions_;
  const bool in_column_order_ =
      std::is_sorted(layout_.slot_columns.begin(), layout_.slot_columns.end());
  Offers result_;
  mutable std::optional<std::set<std::string>> all_labels_;  // by identity, once one is asked for
  // For days: the spellings of each day's parts, and who can take all of a day.
  std::map<std::uint32_t, std::map<std::uint32_t, std::string_view>> parts_;
  std::vector<Offer> whole_days_;
  std::vector<Offer> whole_rounds_;
};

}  // namespace

std::uint32_t Spellings::add(std::string_view text, Cell cell) {
  // Once the look-up outgrows the cache, reading a number again is cheaper than finding it: on a
  // million windows, looking up names and slots was 40% of the whole command.

  const bool again = texts.size() > kMostInCache && std::all_of(text.begin(), text.end(), is_digit);
  const std::uint32_t id = again ? texts.append(text) : texts.add(text);
  if (id == uses.size()) {
    first_cells.push_back(cell);
    uses.push_back(0);
  }
  ++uses[id];
  return id;
}

std::string in_round(std::string_view slot, const std::string& round) {
  return std::string(slot) + " (" + round + ')';
}

Offers collect_offers(const Sheet& sheet, const Layout& layout, const ReadOptions& options,
                      Account& account) {
  return OfferCollector(sheet, layout, options).collect(account);
}

}  // namespace alldiff::tables
