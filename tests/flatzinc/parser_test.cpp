#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "alldiff/flatzinc/document.hpp"
#include "alldiff/search/solve.hpp"

namespace alldiff::flatzinc {
namespace {

using ::testing::HasSubstr;

Document read(const std::string& text) { return parse(text, "m.fzn", Stop()); }

std::set<std::string> solutions_of(const std::string& text) {
  const Document document = read(text);
  std::set<std::string> printed;
  search::solve(document.problem, {}, {true, [&](std::span<const Value> solution) {
                                         std::string out;
                                         print_solution(document, solution, out);
                                         EXPECT_TRUE(printed.insert(out).second);
                                         return true;
                                       }});
  return printed;
}

TEST(Parser, NamesTheLineAndTheCause) {
  const std::string x = "var 1..3: x;\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "m.fzn:1: the file holds no model"},
      {x, "m.fzn:1: expected a solve item, found the end of the file"},
      {x + "var 1..3 y;", "m.fzn:2: expected ':', found 'y'"},
      {x + x, "m.fzn:2: 'x' is declared twice"},
      {x + "\nconstraint frob(x);", "m.fzn:3: 'frob': unknown predicate"},
      {x + "constraint int_times_reif(x,x,x,true);", "'int_times_reif': unknown predicate"},
      {x + "constraint int_eq(x);", "m.fzn:2: 'int_eq': takes 2 arguments, not 1"},
      {x + "constraint int_eq(x,true);", "argument 2 must be of type var int"},
      {x + "constraint int_lin_eq([x],[x],1);", "argument 1 must be of type array of int"},
      {x + "constraint int_lin_eq([1,2],[x],1);", "arguments 1 and 2 differ in length"},
      {x + "constraint int_eq(x,y);", "m.fzn:2: 'y' is not declared"},
      {x + "constraint all_different_int([x,true]);", "'true' differs in type"},
      {x + "constraint alldiff_table_int([x,x],[1]);", "the last tuple is incomplete"},
      {"array [1..2] of int: a = [1];", "'a' has 1 elements"},
      {"array [1..1] of int: a = [1];\nconstraint int_eq(a[2],1);",
       "m.fzn:2: 'a' has no element 2"},
      {x + "array [1..1] of var int: a :: output_array([1..2,1..3]) = [x];",
       "m.fzn:2: the index sets of output_array do not match the size of 'a'"},
      {"var 0.0..1.5: f;\nsolve satisfy;", "m.fzn:1: the float variable 'f' is free"},
      {"var float: f; constraint float_sin(f,f);", "'float_sin': this function of floats is not"},
      {"float: f = 1e999;", "'1e999' is not a 64-bit float"},
      {x + "constraint float_le(x,1.0);", "argument 1 must be of type var float"},
      {"var int: n; var float: f; var float: g; constraint int2float(n,f);\n"
       "constraint float_sqrt(f,g); solve satisfy;",
       "m.fzn:2: 'float_sqrt': is supported only"},
      {"var set of 1..3: s;", "set variables are not supported"},
      {"var 1..9223372036854775808: x;", "'9223372036854775808' is not a 64-bit integer"},
      {"var 1..3: x :: note(\"open;", "a string is not closed"},
      {"var 1..3: x :: a(" + std::string(100000, '('), "brackets nest more than 200 deep"},
      {x + "solve minimize [x];", "the objective must be an integer"},
      {x + "solve satisfy; solve satisfy;", "expected the end of the file"},
      {std::string("\x1b\0", 2), "found '\\x1b'"},
  };
  for (const auto& [text, message] : cases) {
    const std::string& input = text;
    EXPECT_THAT([&] { read(input); }, ::testing::ThrowsMessage<Error>(HasSubstr(message)));
  }
}

TEST(Parser, RefusesDeepSearchAnnotations) {
  std::string text = "solve :: ";
  for (int depth = 0; depth < 100000; ++depth) text += "seq_search([";
  EXPECT_THAT([&] { read(text); },
              ::testing::ThrowsMessage<Error>(HasSubstr("nest more than 200 deep")));
}

const char* const kEveryForm = R"(% a comment
predicate p(array [int] of var int: xs, set of int: s);
int: k = 0x2; float: unused = 1.5e3; set of int: odd = {1,3};
array [1..1] of set of int: sets = [1..2];
var 1..3: x :: output_var :: note("a;b", [c(1..2)], {1});
var 2..9: alias :: output_var = x;
var bool: b :: output_var :: var_is_introduced;
array [1..4] of var int: grid :: output_array([0..1,1..2]) = [x,k,-1,alias];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint set_in(grid[1],odd) :: "named";
constraint int_le_reif(x,k,b) :: defines_var(b);
solve :: seq_search([int_search([x,3],impact,indomain_max,complete)]) :: restart_geometric(1.5,100)
  :: warm_start_array([warm_start([x],[3])]) :: mystery(1) satisfy;
)";

TEST(Parser, ReadsEveryFormOfItem) {
  EXPECT_THAT(solutions_of(kEveryForm),
              ::testing::ElementsAre(
                  "x = 3;\nalias = 3;\nb = false;\ngrid = array2d(0..1, 1..2, [3, 2, -1, 3]);\n"
                  "none = array1d(1..0, []);\n"));
  const Document document = read(kEveryForm);
  EXPECT_THAT(document.warnings,
              ::testing::ElementsAre("m.fzn:12: ignoring the annotation 'impact'",
                                     "m.fzn:13: ignoring the annotation 'mystery'"));
  EXPECT_EQ(document.problem.restarts.value_or(model::Restarts{}).base, 1.5);
  EXPECT_EQ(document.problem.hints.size(), 1);
}

TEST(Parser, RefusesEveryTruncation) {
  const std::string text = kEveryForm;
  for (std::size_t length = 0; length + 2 < text.size(); ++length)
    EXPECT_THROW(read(text.substr(0, length)), Error) << length;
}

TEST(Parser, AcceptsEverySpellingOfALevel) {
  for (Level level : kLevels) {
    for (const char* suffix : {"", "_propagation"}) {
      const std::string annotation = std::string(name_of(level)) + suffix;
      const Document document =
          read("constraint fzn_all_different_int([]) :: " + annotation + "; solve satisfy;");
      EXPECT_EQ(std::get<model::AllDifferent>(document.problem.constraints[0]).level, level);
    }
  }
}

TEST(Parser, ReadsInfinity) {
  EXPECT_THAT(solutions_of("var -infinity..2: x :: output_var; var -infinity..1.0: f;"
                           "constraint set_in(x, 0..+infinity); constraint int2float(x, f);"
                           "constraint float_lt(f, infinity); solve satisfy;"),
              ::testing::ElementsAre("x = 0;\n", "x = 1;\n"));
}

TEST(Floats, MayBeDefinedInAnyOrderAndShowOnceForEachValue) {
  EXPECT_THAT(solutions_of("var {0.25,1.5,9.0}: half :: output_var; var float: cost; var 0..9: i;"
                           "constraint float_lin_eq([2.0,-1],[half,cost],0.0);"
                           "constraint array_float_element(i,[0.5,3,0.5,2.0,infinity],cost);"
                           "solve satisfy;"),
              ::testing::ElementsAre("half = 0.25;\n", "half = 1.5;\n"));
}

/// The keys are in alphabetical order, which is the worst one.
const char* const kJson = R"({"arrays": {"a": {"a": ["x", 2, "alias"], "ann": ["note"]}},
"constraints": [
  {"ann": ["domain", {"string": "why"}], "args": [["x", "k"]], "id": "fzn_all_different_int"},
  {"args": ["x", {"set": [[-infinity, 1], [3, 3]]}, "b"], "defines": "b", "id": "set_in_reif"},
  {"args": ["x", "f"], "id": "int2float"}],
"output": ["a", "b", "f"],
"solve": {"ann": [{"args": [[{"args": ["a", "first_fail", "indomain_max", "complete"],
  "id": "int_search"}]], "id": "seq_search"}, {"args": [1.5, 100], "id": "restart_geometric"},
  "mystery"], "method": "satisfy"},
"variables": {"alias": {"rhs": "x", "type": "int"}, "b": {"defined": true, "type": "bool"},
  "f": {"domain": [[0.5, 1], [3.5, 99.0]], "type": "float"}, "k": {"rhs": 5, "type": "int"},
  "x": {"domain": [[0, 1], [3, 5], [100, 2000000000]], "type": "int"}},
"version": "1.0"})";

TEST(Json, ReadsEveryFormOfItemInAnyOrder) {
  EXPECT_THAT(solutions_of(kJson),
              ::testing::ElementsAre("a = array1d(1..3, [1, 2, 1]);\nb = true;\nf = 1.0;\n",
                                     "a = array1d(1..3, [4, 2, 4]);\nb = false;\nf = 4.0;\n"));
  const Document document = read(kJson);
  EXPECT_THAT(document.warnings,
              ::testing::ElementsAre("m.fzn:9: ignoring the annotation 'mystery'"));
  ASSERT_EQ(document.problem.search.size(), 1);
  EXPECT_EQ(document.problem.search[0].value_order, ValueOrder::max);
  EXPECT_EQ(document.problem.restarts.value_or(model::Restarts{}).base, 1.5);
  EXPECT_EQ(std::get<model::AllDifferent>(document.problem.constraints[2]).level, Level::domain);
}

TEST(Json, RefusesEveryTruncation) {
  const std::string text = kJson;
  for (std::size_t length = 0; length < text.size(); ++length)
    EXPECT_THROW(read(text.substr(0, length)), Error) << length;
}

TEST(Json, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{}", "m.fzn:1: the model has no 'solve'"},
      {"{\"variables\": {\n\"x\": {}}}", "m.fzn:2: 'x' has no 'type'"},
      {R"({"variables": {"x": {"type": "set of int"}}})", "set variables are not supported"},
      {R"({"variables": {"x": {"type": "int", "rhs": true}}})", "not of its declared type"},
      {R"({"variables": {}, "variables": {}})", "'variables' is given twice"},
      {R"({"variables": {}, "arrays": {"a": {}}})", "'a' has no list"},
      {R"({"constraints": [{"args": []}], "solve": {}})", "a constraint has no 'id'"},
      {R"({"output": ["y"], "solve": {}})", "'y' is not declared"},
      {R"({"solve": {"method": "minimize"}})", "there is no 'objective' to minimize"},
      {R"({"other": )" + std::string(100000, '['), "brackets nest more than 200 deep"},
  };
  for (const auto& [text, message] : cases) {
    const std::string& input = text;
    EXPECT_THAT([&] { read(input); }, ::testing::ThrowsMessage<Error>(HasSubstr(message)));
  }
}

/// A builtin over integers x, y, z in -3..3 and Booleans p, q, and its meaning in C++.
struct Builtin {
  std::string name, arguments;
  enum Forms { plain, suffixed, result_last } forms;
  bool (*meaning)(int x, int y, int z, bool p, bool q);
};

#define MEANS(expression) \
  [](int x, int y, int z, bool p, bool q) { return (void)std::tie(x, y, z, p, q), (expression); }

const std::vector<Builtin> kMeanings{
    {"int_eq", "x,y", Builtin::suffixed, MEANS(x == y)},
    {"int_ne", "x,2", Builtin::suffixed, MEANS(x != 2)},
    {"int_le", "x,y", Builtin::suffixed, MEANS(x <= y)},
    {"int_lt", "1,y", Builtin::suffixed, MEANS(1 < y)},
    {"int_lin_eq", "[2,-1,1],[x,y,z],1", Builtin::suffixed, MEANS(2 * x - y + z == 1)},
    {"int_lin_ne", "[2,-1,1],[x,y,z],1", Builtin::suffixed, MEANS(2 * x - y + z != 1)},
    {"int_lin_le", "[2,-1,1],[x,y,z],1", Builtin::suffixed, MEANS(2 * x - y + z <= 1)},
    {"set_in", "x,{-1,2,3}", Builtin::suffixed, MEANS(x == -1 || x >= 2)},
    {"int_abs", "x,y", Builtin::plain, MEANS(std::abs(x) == y)},
    {"int_plus", "x,y,z", Builtin::plain, MEANS(x + y == z)},
    {"int_times", "x,y,z", Builtin::plain, MEANS(x* y == z)},
    {"int_div", "x,y,z", Builtin::plain, MEANS(y != 0 && x / y == z)},
    {"int_mod", "x,y,z", Builtin::plain, MEANS(y != 0 && x % y == z)},
    {"int_pow", "x,2,z", Builtin::plain, MEANS(x* x == z)},
    {"int_pow_fixed", "x,-1,z", Builtin::plain, MEANS(x != 0 && 1 / x == z)},
    {"int_min", "x,y,z", Builtin::plain, MEANS(std::min(x, y) == z)},
    {"int_max", "x,y,z", Builtin::plain, MEANS(std::max(x, y) == z)},
    {"array_int_minimum", "z,[x,1,y]", Builtin::plain, MEANS(std::min({x, 1, y}) == z)},
    {"array_int_maximum", "z,[x,1,y]", Builtin::plain, MEANS(std::max({x, 1, y}) == z)},
    {"array_int_element", "x,[3,-1],y", Builtin::plain,
     MEANS((x == 1 && y == 3) || (x == 2 && y == -1))},
    {"array_var_int_element", "x,[z,-1],y", Builtin::plain,
     MEANS((x == 1 && y == z) || (x == 2 && y == -1))},
    {"array_bool_element", "x,[true,false],p", Builtin::plain, MEANS(x == (p ? 1 : 2))},
    {"array_var_bool_element", "x,[q,false],p", Builtin::plain,
     MEANS((x == 1 && p == q) || (x == 2 && !p))},
    {"bool2int", "p,x", Builtin::plain, MEANS(x == (p ? 1 : 0))},
    {"bool_eq", "p,q", Builtin::suffixed, MEANS(p == q)},
    {"bool_not", "p,q", Builtin::suffixed, MEANS(p != q)},
    {"bool_le", "p,q", Builtin::suffixed, MEANS(!p || q)},
    {"bool_lt", "p,q", Builtin::suffixed, MEANS(!p && q)},
    {"bool_clause", "[p,false],[q]", Builtin::suffixed, MEANS(p || !q)},
    {"bool_and", "p,q", Builtin::result_last, MEANS(p&& q)},
    {"bool_or", "p,q", Builtin::result_last, MEANS(p || q)},
    {"bool_xor", "p,q", Builtin::result_last, MEANS(p != q)},
    {"array_bool_and", "[p,q,true]", Builtin::result_last, MEANS(p&& q)},
    {"array_bool_or", "[p,q]", Builtin::result_last, MEANS(p || q)},
    {"array_bool_xor", "[p,q,true]", Builtin::plain, MEANS(p == q)},
    {"bool_lin_eq", "[2,-1],[p,q],x", Builtin::plain, MEANS(2 * p - q == x)},
    {"bool_lin_le", "[2,-1],[p,q],1", Builtin::plain, MEANS(2 * p - q <= 1)},
};

/// `accepts(holds, r)` says how the builtin's truth must relate to the Boolean r.
void expect_meaning(const Builtin& builtin, const std::string& call, bool (*accepts)(bool, bool)) {
  const Document document = read(
      "var -3..3: x; var -3..3: y; var -3..3: z; var bool: p; var bool: q; var bool: r;"
      "constraint " +
      call + "; solve satisfy;");
  model::Problem problem = document.problem;
  problem.shown.reset();
  const auto is_right = [&](std::span<const Value> v) {
    return accepts(builtin.meaning(static_cast<int>(v[0]), static_cast<int>(v[1]),
                                   static_cast<int>(v[2]), v[3] != 0, v[4] != 0),
                   v[5] != 0);
  };
  std::uint64_t expected = 0;
  for (Value k = 0; k < 343 * 8; ++k) {
    expected += is_right(std::array{k % 7 - 3, k / 7 % 7 - 3, k / 49 % 7 - 3, k / 343 % 2,
                                    k / 686 % 2, k / 1372})
                    ? 1
                    : 0;
  }
  const Report report = search::solve(problem, {}, {true, is_right});
  EXPECT_TRUE(report.complete()) << call;
  EXPECT_EQ(report.solutions, expected) << call;
}

TEST(Builtins, MeanWhatTheSpecificationSays) {
  for (const Builtin& b : kMeanings) {
    expect_meaning(b, b.name + "(" + b.arguments + ")", [](bool holds, bool) { return holds; });
    if (b.forms == Builtin::plain) continue;
    const std::string reified =
        b.name + (b.forms == Builtin::suffixed ? "_reif(" : "(") + b.arguments;
    expect_meaning(b, reified + ",r)", [](bool holds, bool r) { return holds == r; });
    expect_meaning(b, reified + ",false)", [](bool holds, bool) { return !holds; });
    expect_meaning(b, b.name + "_imp(" + b.arguments + ",r)",
                   [](bool holds, bool r) { return holds || !r; });
  }
}

}  // namespace
}  // namespace alldiff::flatzinc
