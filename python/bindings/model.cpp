#include "alldiff/model.hpp"

#include "alldiff/api/flattener.hpp"
#include "alldiff/api/result_bounds.hpp"
#include "alldiff/flatzinc/document.hpp"
#include "bindings.hpp"

namespace alldiff::python {
namespace {

void branch(Model& model, const std::vector<Expr>& terms, const std::string& variables,
            const std::string& values) {
  const std::size_t variable_order =
      place_of(variables, "variable order",
               {"input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence",
                "most_constrained", "max_regret", "dom_w_deg"});
  const std::size_t value_order = place_of(
      values, "value order",
      {"min", "max", "middle", "median", "random", "split", "reverse_split", "split_random",
       "interval", "exclude_min", "exclude_max", "exclude_median", "exclude_random"});
  model.branch(terms, static_cast<VariableOrder>(variable_order),
               static_cast<ValueOrder>(value_order));
}

void restart(Model& model, const std::string& name, std::uint64_t scale, double base) {
  const std::size_t sequence =
      place_of(name, "restart sequence", {"none", "constant", "linear", "geometric", "luby"});
  model.restart(static_cast<RestartSequence>(sequence), scale, base);
}

/// The largest magnitude of each expression, or infinity.
std::vector<double> reaches_in(const Model& model, const std::vector<Expr>& expressions) {
  api::State state = model.state();
  api::Flattener flattener(state);
  std::vector<double> reaches;
  reaches.reserve(expressions.size());
  for (const Expr& each : expressions)
    reaches.push_back(api::reach_of(state.problem, flattener.term(each.node())));
  return reaches;
}

/// The indices of the variables that tell solutions apart, unless all do.
std::optional<std::vector<model::VarId>> shown_variables(const Model& model) {
  const std::optional<model::Terms>& shown = model.state().problem.shown;
  if (!shown) return std::nullopt;
  std::vector<model::VarId> indices;
  for (model::Term term : *shown) {
    if (!term.is_constant()) indices.push_back(term.var);
  }
  return indices;
}

/// The model, its outputs, its objective's factor, and warnings. A term is a variable's index, a
/// sign and an offset.
nb::tuple read_flatzinc(const std::string& path) {
  flatzinc::Document document;
  run_interruptibly([&](const Stop& stop) { document = flatzinc::parse_file(path, stop); });
  nb::list outputs;
  for (const flatzinc::Output& output : document.outputs) {
    std::vector<std::tuple<Value, Value, Value>> terms;
    for (model::Term term : output.terms) {
      terms.emplace_back(term.is_constant() ? 0 : term.var, term.is_constant() ? 0 : term.sign(),
                         term.offset);
    }
    std::vector<Value> shape;
    for (Interval indices : output.index_sets) shape.push_back(checked(indices.size()));
    outputs.append(nb::make_tuple(output.name, terms, shape, output.boolean, output.factors));
  }
  return nb::make_tuple(Model(api::State(std::move(document.problem))), outputs,
                        document.objective_factor, document.warnings);
}

}  // namespace

void bind_model(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def(nb::init<>())
      .def(nb::init<const Model&>())
      .def("var", [](Model& model, const Runs& runs,
                     const std::string& name) { return model.var(from_runs(runs), name); })
      .def("variables", &Model::variables)
      .def("domain", [](const Model& model, const Var& x) { return to_runs(model.domain(x)); })
      .def("reaches", reaches_in)
      .def("shown", shown_variables)
      .def("add", &Model::add)
      .def("minimize", &Model::minimize)
      .def("maximize", &Model::maximize)
      .def("clear_objective", &Model::clear_objective)
      .def("sense",
           [](const Model& model) {
             return !model.goal() ? 0 : model.goal() == Goal::minimize ? 1 : -1;
           })
      .def("branch", branch)
      .def("restart", restart)
      .def("hint", &Model::hint)
      .def("serialize", [](const Model& model) {
        const std::string bytes = model.serialize();
        return nb::bytes(bytes.data(), bytes.size());
      });
  module.def("deserialize", [](const nb::bytes& bytes) {
    return Model::deserialize({bytes.c_str(), bytes.size()});
  });
  module.def("read_flatzinc", read_flatzinc);

  nb::class_<Solution>(module, "Solution")
      .def(nb::init<const Model&, std::vector<Value>>())
      .def("value", [](const Solution& solution, const Expr& e) { return solution[e]; })
      .def("values", [](const Solution& solution) {
        return std::vector(solution.values().begin(), solution.values().end());
      });
}

}  // namespace alldiff::python
