#include "alldiff/tables/inference/content/list_splitter.hpp"

#include <algorithm>
#include <map>

#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {
namespace {

/// No form has boxes that this many people all leave alone and a later one ticks.
constexpr std::size_t kMostCellsStudied = 5000;

/// Where a piece stands in the cells that have it.
struct Piece {
  std::string_view text;
  bool opens = false;
  bool closes = false;
  bool twice_in_a_cell = false;
  bool always_small = true;
  std::size_t uses = 0;
};

bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

}  // namespace

ListSplitter::ListSplitter(const Sheet& sheet, const Layout& layout,
                           std::vector<std::uint32_t> columns, const ReadOptions& options)
    : sheet_(sheet), layout_(layout), columns_(std::move(columns)), options_(options) {
  const auto has_commas_in_labels = [&](Cell cell) {
    const std::string_view text = sheet_[cell];
    return text.find(',') != std::string_view::npos &&
           text.find_first_of(";|\n") != std::string_view::npos && !text.ends_with(',') &&
           text.find(",\n") == std::string_view::npos;
  };
  separators_ = options.list_separators
                    ? *options.list_separators
                    : kUsualSeparators.substr(any_cell(has_commas_in_labels) ? 1 : 0);
  for (const std::string& label : options.labels) {
    const std::vector<std::string_view> pieces = split_list(label, separators_);
    for (std::size_t at = 1; at < pieces.size(); ++at)
      joined_.emplace(identity_of(pieces[at - 1]), identity_of(pieces[at]));
  }
}

template <class Test>
bool ListSplitter::any_cell(Test test) const {
  for (std::uint32_t row = layout_.first_row; row < layout_.end_row && !columns_.empty(); ++row) {
    for (const std::uint32_t column : columns_) {
      if (!sheet_[{row, column}].empty() && test(Cell{row, column})) return true;
    }
  }
  return false;
}

bool ListSplitter::any_cell_lists_several() const {
  return any_cell([&](Cell cell) {
    return split(sheet_[cell]).size() > 1 || !classify(sheet_[cell]).last.empty();
  });
}

void ListSplitter::settle_spaces(const Marks& marks) {
  if (options_.list_separators || layout_.is_form || columns_.size() != 1) return;
  std::optional<Cell> spaced;
  const bool separated = any_cell([&](Cell cell) {
    const std::vector<std::string_view> items = split_list(sheet_[cell], separators_);
    const auto has_space = [&](std::string_view item) {
      return item.find(' ') != std::string_view::npos && !is_typed(item) &&
             marks.in_list(item) == Mark::other && !exception_in(item) &&
             item.find(',') == std::string_view::npos;
    };
    if (!spaced && std::any_of(items.begin(), items.end(), has_space)) spaced = cell;
    return (items.size() > 1 && (is_typed(items[0]) || sheet_[cell].find_first_of(separators_) !=
                                                           std::string_view::npos)) ||
           sheet_[cell].ends_with(';');
  });
  const Heading heading(layout_.heading(columns_[0]));
  const bool own_output = folded(heading.text) == "values";
  if (!spaced || (!own_output &&
                  (separated || heading.topic == Topic::slot || heading.topic == Topic::choice)))
    return;

  // Words are labels if they turn up at different places in their cells, or alone.
  std::map<std::string, std::pair<std::size_t, bool>> places;
  const auto has_moving_word = [&](Cell cell) {
    const std::vector<std::string_view> words = split_list(sheet_[cell], " ");
    for (std::size_t place = 0; place < words.size(); ++place) {
      const std::pair here{place, words.size() == 1};
      if (places.emplace(folded(words[place]), here).first->second != here) return true;
    }
    return false;
  };
  // Exclusions may well be people, with a given and a family name.
  if (!own_output && layout_.exclusions) return;
  if (!own_output && !any_cell(has_moving_word)) {
    throw Question(sheet_, spaced, "this could be one slot or several",
                   {{{"--list-separator", "none"}, "each cell is one slot"},
                    {{"--list-separator", "space"}, "each word is a slot"}});
  }
  separators_ += ' ';
  at_spaces_ = true;
}

void ListSplitter::settle_commas() {
  if (options_.list_separators || !options_.labels.empty() ||
      separators_.find(',') == std::string::npos)
    return;
  std::map<std::string, Piece> pieces;
  std::map<Link, std::pair<std::size_t, Cell>> links;  // how often, and where first
  std::size_t studied = 0;
  static_cast<void>(any_cell([&](Cell cell) {
    const std::vector<std::string_view> items = split_list(sheet_[cell], separators_);
    std::set<std::string> seen;
    std::string previous;
    for (std::size_t at = 0; at < items.size() && !is_typed(items[0]); ++at) {
      std::string key = identity_of(items[at]);
      Piece& piece = pieces.try_emplace(key, Piece{items[at]}).first->second;
      piece.opens |= at == 0;
      piece.closes |= at + 1 == items.size();
      piece.twice_in_a_cell |= !seen.insert(key).second;
      piece.always_small &= starts_small(items[at]);
      ++piece.uses;
      if (at > 0 && items[at - 1].end()[0] == ',')
        ++links.try_emplace({previous, key}, 0, cell).first->second.first;
      previous = std::move(key);
    }
    return ++studied == kMostCellsStudied;
  }));

  // The first piece of a label never closes a cell, and a later one never opens one.
  const bool labels_have_capitals = std::none_of(
      pieces.begin(), pieces.end(),
      [](const auto& entry) { return entry.second.opens && entry.second.always_small; });
  std::optional<Cell> doubtful;
  std::vector<std::string> labels;
  for (const auto& [link, count] : links) {
    const Piece& left = pieces[link.first];
    const Piece& right = pieces[link.second];
    if (left.closes || right.opens) continue;
    const bool inseparable = count.first == left.uses && count.first == right.uses;
    const bool runs_on = labels_have_capitals && right.always_small && !is_typed(right.text);
    const bool dated = layout_.is_form && left.opens && !has_digit(left.text) &&
                       is_digit(right.text[0]) && count.first == right.uses;
    if ((runs_on &&
         (layout_.is_form || count.first > 1 || right.text.find(' ') != std::string_view::npos)) ||
        dated) {
      joined_.insert(link);
    } else if (layout_.is_form && ((inseparable && count.first > 1) || left.twice_in_a_cell ||
                                   right.twice_in_a_cell)) {
      if (!doubtful) doubtful = count.second;
      labels.insert(labels.end(),
                    {"--label", std::string(left.text) + ", " + std::string(right.text)});
    }
  }
  if (!doubtful) return;
  for (const Link& link : joined_)
    labels.insert(labels.end(), {"--label", std::string(pieces[link.first].text) + ", " +
                                                std::string(pieces[link.second].text)});
  throw Question(sheet_, doubtful, "some of these commas may be part of a label",
                 {{labels, "these belong together"},
                  {{"--list-separator", "comma"}, "every comma separates two slots"}});
}

std::vector<std::string_view> ListSplitter::split(std::string_view cell) const {
  std::vector<std::string_view> pieces = split_list(cell, separators_);
  if (joined_.empty()) return pieces;
  std::vector<std::string_view> items;
  for (std::size_t at = 0; at < pieces.size(); ++at) {
    if (at > 0 && joined_.contains({identity_of(pieces[at - 1]), identity_of(pieces[at])})) {
      items.back() = {items.back().begin(), pieces[at].end()};
    } else {
      items.push_back(pieces[at]);
    }
  }
  return items;
}

}  // namespace alldiff::tables
