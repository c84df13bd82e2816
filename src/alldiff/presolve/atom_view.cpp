#include "alldiff/presolve/atom_view.hpp"

#include <algorithm>

#include "alldiff/model/fields.hpp"

namespace alldiff::model {
namespace {

/// A variable whose tree of definitions names more variables is a source itself, which bounds
/// the work of tabulating.
constexpr std::uint32_t kHeaviestFunction = 64;

/// A variable gets atoms if it has functions and few values, or holes and very few. In an
/// alldifferent or a count it may have a part of all the atoms, and if it indexes a list, any.
constexpr std::size_t kPlacedShare = 32;
constexpr Wide kLargestSource = 1024;
constexpr Wide kLargestWithHoles = 16;

}  // namespace

AtomView::AtomView(const Presolved& presolved, std::size_t most_atoms)
    : p_(presolved),
      definitions_(presolved),
      nodes_(presolved.images.size()),
      menus_{{Term::kNoVar, kTrue, {0}}} {
  find_sources();
  const Wide share = std::max<Wide>(most_atoms / kPlacedShare, kLargestSource);
  p_.for_each_constraint([&](const Constraint& constraint) {
    const auto* c = std::get_if<Inverse>(&constraint);
    if (c == nullptr) return;
    for (Term term : c->forward) {
      if (!has_cases(term)) give_atoms(p_.resolve(term).var, share, most_atoms);
    }
    share_atoms(*c);
  });
  const std::vector<bool> wanted = find_wanted();
  std::vector<bool> serves(nodes_.size());
  std::vector<Wide> listed(nodes_.size());
  for (VarId var = 0; var < nodes_.size(); ++var) {
    if (!wanted[var] || sources(var).is_pair()) continue;
    const VarId source = sources(var).vars[0];
    serves[source] = true;
    if (const auto* c = std::get_if<const Element*>(&definitions_.rule(var)))
      listed[source] = std::max<Wide>(listed[source], (*c)->array.size());
  }
  for (VarId var = 0; var < nodes_.size(); ++var) {
    if (definitions_.is_placed(var))
      give_atoms(var, std::max(listed[sources(var).vars[0]], share), most_atoms);
  }
  for (VarId var = 0; var < nodes_.size(); ++var) {
    if (serves[var]) give_atoms(var, kLargestSource, most_atoms);
  }
}

void AtomView::find_sources() {
  for (VarId var = 0; var < nodes_.size(); ++var) nodes_[var].sources.vars[0] = var;
  std::vector<VarId> all;
  for (VarId var : definitions_.order()) {
    all.clear();
    for (VarId input : definitions_.inputs(var))
      all.insert(all.end(), nodes_[input].sources.vars.begin(), nodes_[input].sources.vars.end());
    std::size_t weight = 0;
    const auto weigh = [&](Term term) {
      term = p_.resolve(term);
      if (!term.is_constant() && !p_.domains[term.var].fixed())
        weight += 1 + nodes_[term.var].weight;
    };
    std::visit(
        [&](auto rule) {
          if constexpr (std::is_pointer_v<decltype(rule)>) for_each_term(*rule, weigh);
        },
        definitions_.rule(var));
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    std::erase(all, Term::kNoVar);
    if (weight > kHeaviestFunction || all.size() > (definitions_.is_placed(var) ? 1 : 2)) continue;
    std::copy(all.begin(), all.end(), nodes_[var].sources.vars.begin());
    nodes_[var].weight = static_cast<std::uint32_t>(weight);
  }
}

std::vector<bool> AtomView::find_wanted() const {
  std::vector<bool> wanted(nodes_.size());
  for (VarId var = 0; var < nodes_.size(); ++var) {
    const Domain& values = p_.domains[var];
    const auto* equation = std::get_if<const Linear*>(&definitions_.rule(var));
    const bool is_linear = equation != nullptr && (*equation)->condition.always();
    wanted[var] =
        p_.images[var].var == var &&
        (sources(var).vars[0] == var ? values.has_holes() && values.size() <= kLargestWithHoles
                                     : !is_linear);
  }
  p_.for_each_constraint([&](const Constraint& constraint) {
    const auto* c = std::get_if<Linear>(&constraint);
    if (c == nullptr || c->terms.size() != 2 || c->relation == Relation::at_most ||
        (c->relation == Relation::equal && c->condition.always())) {
      return;
    }
    for (Term term : c->terms) {
      if (!p_.resolve(term).is_constant()) wanted[p_.resolve(term).var] = true;
    }
  });
  return wanted;
}

/// Gives them to its source, unless it has two.
void AtomView::give_atoms(VarId var, Wide most_values, std::size_t most_atoms) {
  const VarId source = sources(var).vars[0];
  const Wide size = p_.domains[source].size();
  if (sources(var).is_pair() || nodes_[source].list != 0 || size < 2 || size > most_values ||
      size + atom_count_ > most_atoms) {
    return;
  }
  p_.check_stop();
  menus_.push_back({source, static_cast<AtomId>(atom_count_), p_.domains[source].values()});
  Cases& list = lists_.emplace_back();
  list.reserve(menus_.back().values.size());
  for (Value v : menus_.back().values) list.push_back({static_cast<AtomId>(atom_count_++), v});
  nodes_[source].list = static_cast<std::uint32_t>(lists_.size());
}

void AtomView::share_atoms(const Inverse& inverse) {
  if (!std::ranges::all_of(inverse.forward, [this](Term term) { return has_cases(term); })) return;
  std::vector<Cases> takers(inverse.backward.size());
  for (Value i = 0; i < std::ssize(inverse.forward); ++i) {
    for (const auto& [atom, j] : cases(inverse.forward[i])) {
      if (j >= 0 && j < std::ssize(takers)) takers[j].push_back({atom, i});
    }
  }
  for (std::size_t j = 0; j < takers.size(); ++j) {
    const Term partner = p_.resolve(inverse.backward[j]);
    if (has_cases(partner) ||
        sources(partner.var).vars != Sources{{partner.var, Term::kNoVar}}.vars)
      continue;
    Cases& list = lists_.emplace_back();
    for (const auto& [atom, i] : takers[j]) {
      const Wide v = partner.sign() * (Wide{i} - partner.offset);
      if (fits_value(v) && p_.domains[partner.var].contains(static_cast<Value>(v)))
        list.push_back({atom, static_cast<Value>(v)});
    }
    // A fixed term leaves the others no chance.
    if (std::ranges::count(list, kTrue, &Case::atom) > 0)
      std::erase_if(list, [](Case c) { return c.atom != kTrue; });
    if (partner.negated) std::reverse(list.begin(), list.end());
    nodes_[partner.var].list = static_cast<std::uint32_t>(lists_.size());
  }
}

bool AtomView::has_cases(Term term) const {
  term = p_.resolve(term);
  if (term.is_constant() || p_.domains[term.var].fixed()) return true;
  return !sources(term.var).is_pair() && nodes_[sources(term.var).vars[0]].list != 0;
}

AtomView::Cases AtomView::cases(Term term) const {
  term = p_.resolve(term);
  if (term.is_constant()) return {{kTrue, term.offset}};
  if (p_.domains[term.var].fixed()) return {{kTrue, checked(term.at(p_.domains[term.var].min()))}};
  const VarId source = sources(term.var).vars[0];
  Cases all = lists_[nodes_[source].list - 1];
  std::vector<Value> values(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) values[k] = all[k].value;
  values = tabulate(p_, definitions_, term, std::array{Given{source, values}});
  for (std::size_t k = 0; k < all.size(); ++k) all[k].value = values[k];
  std::erase_if(all, [](Case c) { return c.value == kImpossible; });
  return all;
}

/// For `x = v` and `x != v`, of which a model may have one for every atom, in logarithmic time.
std::optional<AtomView::Cases> AtomView::indicator_sum(Term term) const {
  const auto* rule = std::get_if<const Linear*>(&definitions_.rule(term.var));
  const VarId source = sources(term.var).vars[0];
  if (rule == nullptr || (*rule)->condition.always() || (*rule)->relation == Relation::at_most)
    return std::nullopt;
  LinearForm form;
  form.assign(p_, **rule);
  if (form.items.size() != 1 || form.items[0].var != source || source == term.var ||
      form.constant % form.items[0].coefficient != 0) {
    return std::nullopt;
  }
  const Term literal = p_.resolve((*rule)->condition.literal);
  const auto term_if = [&](bool equal) {
    const Wide truth = equal == ((*rule)->relation == Relation::equal) ? 1 : 0;
    return term.at(literal.sign() * (truth - literal.offset));
  };
  const Wide v = form.constant / form.items[0].coefficient;
  const Cases& list = lists_[nodes_[source].list - 1];
  Cases parts;
  if (term_if(false) != 0) parts.push_back({kTrue, checked(term_if(false))});
  for (auto c = std::partition_point(list.begin(), list.end(), [v](Case a) { return a.value < v; });
       c != list.end() && c->value == v; ++c) {
    parts.push_back({c->atom, checked(term_if(true) - term_if(false))});
  }
  return parts;
}

AtomView::Cases AtomView::sum(Term term) const {
  term = p_.resolve(term);
  if (!term.is_constant() && !p_.domains[term.var].fixed()) {
    if (std::optional<Cases> parts = indicator_sum(term)) return std::move(*parts);
  }
  Cases parts = cases(term);
  std::erase_if(parts, [](Case c) { return c.value == 0; });
  return parts;
}

std::vector<Value> AtomView::pair_table(VarId var) const {
  const auto [x, y] = sources(var).vars;
  const std::vector<Value> seconds = p_.domains[y].values();
  std::vector<Value> xs;
  std::vector<Value> ys;
  for (Value v : p_.domains[x].values()) {
    xs.insert(xs.end(), seconds.size(), v);
    ys.insert(ys.end(), seconds.begin(), seconds.end());
  }
  return tabulate(p_, definitions_, Term::of(var), std::array{Given{x, xs}, Given{y, ys}});
}

}  // namespace alldiff::model
