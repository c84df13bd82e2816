#include "alldiff/tables/inference/costs.hpp"

#include <algorithm>

#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"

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
    sheet.fail(*ambiguous,
               "the mark could set off decimals or thousands; pass --decimal point or --decimal "
               "comma");
  }
  return '.';
}

}  // namespace

Costs read_costs(const Sheet& sheet, const std::vector<Offer>& offers, const ReadOptions& options) {
  Costs costs;
  costs.decimal_mark =
      options.decimal_mark ? *options.decimal_mark : guess_decimal_mark(sheet, offers);
  std::vector<Decimal> exact;
  exact.reserve(offers.size());
  for (const Offer& offer : offers) {
    const std::string_view text = sheet[offer.cell];
    const std::optional<Decimal> cost = parse_decimal(text, costs.decimal_mark);
    if (text.empty()) sheet.fail(offer.cell, "the cost is missing");
    if (!cost && is_number(text)) {
      sheet.fail(offer.cell, "this has another decimal mark than the other costs; see --decimal");
    }
    if (!cost) {
      sheet.fail(offer.cell,
                 "this is not a number of at most 18 digits; if it forbids the slot, "
                 "pass --no " +
                     in_quotes(text));
    }
    exact.push_back(*cost);
    costs.decimals = std::max(costs.decimals, cost->places);
  }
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
