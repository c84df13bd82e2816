#include "alldiff/tables/inference/content/costs.hpp"

#include <algorithm>
#include <climits>
#include <numeric>

#include "alldiff/graph/cost_graph.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/words/heading.hpp"
#include "alldiff/tables/inference/words/marks.hpp"

namespace alldiff::tables {
namespace {

char guess_decimal_mark(const Sheet& sheet, const std::vector<Offer>& offers) {
  std::optional<Cell> ambiguous;
  bool only_points = true;
  for (const Offer& offer : offers) {
    const std::string_view text = sheet[offer.cell];
    if (text.find_first_of(",.") == std::string_view::npos) continue;
    const std::optional<Decimal> point = parse_decimal(text, '.');
    const std::optional<Decimal> comma = parse_decimal(text, ',');
    if (point.has_value() != comma.has_value()) return point ? '.' : ',';
    if (point == comma) continue;
    if (!ambiguous) ambiguous = offer.cell;
    only_points &= text.find(',') == std::string_view::npos;
  }
  if (ambiguous && !(only_points && sheet.usual_decimal_mark == '.')) {
    throw Question(sheet, ambiguous, "the mark could set off decimals or thousands",
                   {{{"--decimal", "point"}, "1.250 is about one, and 1,250 over a thousand"},
                    {{"--decimal", "comma"}, "1,250 is about one, and 1.250 over a thousand"}});
  }
  return '.';
}

/// The 5 in "5 - love it" and "5 (best)", as forms label the points of a scale.
std::optional<Value> point_of_scale(std::string_view text) {
  for (const std::string_view link : {" - ", " – ", " = ", " (", ": "}) {
    const std::size_t at = text.find(link);
    if (at <= 2 && text.find_first_of("0123456789", at) == std::string_view::npos)
      return parse_integer(text.substr(0, at));
  }
  return std::nullopt;
}

/// The words among the costs, those of known rank first. None if there are many, or any numbers.
std::vector<std::string_view> rank_words(const Sheet& sheet, const std::vector<Offer>& offers,
                                         const Marks& marks) {
  constexpr std::size_t kMostRanks = 30;
  std::vector<std::string_view> words;
  for (const Offer& offer : offers) {
    const std::string_view text = sheet[offer.cell];
    if (is_number(text) || words.size() > kMostRanks) return {};
    if (std::count(words.begin(), words.end(), text) == 0) words.push_back(text);
  }
  const auto rank = [&](std::string_view word) { return marks.rank_of(word).value_or(INT_MAX); };
  std::stable_sort(words.begin(), words.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
  return words;
}

Decimal cost_in(const Sheet& sheet, const std::vector<Offer>& offers, Cell cell, char decimal_mark,
                const Marks& marks) {
  const std::string_view text = sheet[cell];
  if (const std::optional<Decimal> cost = parse_decimal(text, decimal_mark)) return *cost;
  if (const std::optional<int> rank = marks.rank_of(text)) return {*rank, 0};
  // "0 - cannot come" may rule the slot out.
  if (const std::optional<Value> point = point_of_scale(text);
      point && Heading(text).polarity != Polarity::negated && *point != 0) {
    return {*point, 0};
  }
  if (text.empty()) sheet.fail(cell, "the cost is missing");
  if (is_number(text))
    sheet.fail(cell, "this has another decimal mark than the other costs; see --decimal");
  std::vector<Answer> answers{{{"--no", std::string(text)}, "it rules the slot out"}};
  const std::vector<std::string_view> words = rank_words(sheet, offers, marks);
  if (words.size() < 2)
    throw Question(sheet, cell, "this is not a number of at most 18 digits", answers);
  Answer ranks{{}, "these are ranks; put the best first"};
  for (const std::string_view word : words)
    ranks.options.insert(ranks.options.end(), {"--rank", std::string(word)});
  throw Question(sheet, cell, "this rank is not understood", {ranks, answers[0]});
}

/// Whether everyone's largest cost, in units of that many places, adds up to what a total may be.
bool totals_fit(const std::vector<Offer>& offers, const std::vector<Decimal>& costs, int places,
                bool has_goal) {
  constexpr int kMostPlaces = 18;
  if (places > kMostPlaces) return false;
  std::vector<Wide> largest;
  for (std::size_t index = 0; index < offers.size(); ++index) {
    const std::optional<Value> scaled = costs[index].rounded_to(places).scaled_to(places);
    if (!scaled) return false;
    largest.resize(std::max<std::size_t>(largest.size(), offers[index].person + 1));
    Wide& own = largest[offers[index].person];
    own = std::max({own, Wide{*scaled}, -Wide{*scaled}});
  }
  return !has_goal || std::accumulate(largest.begin(), largest.end(), Wide{0}) <= kMaxCostSum;
}

/// What a person typed is never rounded.
void round_computed(const std::vector<Offer>& offers, std::vector<Decimal>& exact, bool has_goal,
                    Costs& costs) {
  constexpr int kPlacesKept = 9;
  int typed = 0;
  for (const Decimal cost : exact) typed = std::max(typed, cost.looks_computed() ? 0 : cost.places);
  if (typed == costs.decimals || totals_fit(offers, exact, costs.decimals, has_goal)) return;
  int& places = costs.places_kept = std::max(typed, std::min(kPlacesKept, costs.decimals));
  while (places > typed && !totals_fit(offers, exact, places, has_goal)) --places;
  costs.decimals = 0;
  for (std::size_t index = 0; index < offers.size(); ++index) {
    if (exact[index].places > places && !costs.rounded) costs.rounded = offers[index].cell;
    exact[index] = exact[index].rounded_to(places);
    costs.decimals = std::max(costs.decimals, exact[index].places);
  }
}

}  // namespace

Costs read_costs(const Sheet& sheet, const std::vector<Offer>& offers, const ReadOptions& options) {
  Costs costs;
  costs.decimal_mark =
      options.decimal_mark ? *options.decimal_mark : guess_decimal_mark(sheet, offers);
  const Marks marks(options);
  std::vector<Decimal> exact;
  exact.reserve(offers.size());
  for (const Offer& offer : offers) {
    exact.push_back(cost_in(sheet, offers, offer.cell, costs.decimal_mark, marks));
    costs.decimals = std::max(costs.decimals, exact.back().places);
  }
  round_computed(offers, exact, options.goal != assignment::Goal::any, costs);
  costs.of_offer.reserve(offers.size());
  for (std::size_t index = 0; index < offers.size(); ++index) {
    const std::optional<Value> scaled = exact[index].scaled_to(costs.decimals);
    if (!scaled) {
      sheet.fail(offers[index].cell,
                 "with the " + std::to_string(costs.decimals) +
                     " decimals of another cost, this has more than 18 digits; round the costs");
    }
    costs.of_offer.push_back(*scaled);
  }
  return costs;
}

}  // namespace alldiff::tables
