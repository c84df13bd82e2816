#include "cli/command.hpp"

namespace alldiff::cli::testing {
namespace {

constexpr const char* kQueens = R"(include "all_different.mzn";
int: n;
array[0..n - 1] of var 1..n: q;
constraint all_different(q) /\ all_different([q[i] + i | i in 0..n - 1]);
constraint all_different([q[i] - i | i in 0..n - 1]);
solve satisfy;
)";

constexpr const char* kRuler = R"(include "all_different.mzn";
int: m;
array[1..m] of var 0..m * m: x;
constraint x[1] = 0 /\ forall(i in 1..m - 1)(x[i] < x[i + 1]);
constraint all_different([x[j] - x[i] | i, j in 1..m where i < j]);
solve :: int_search(x, input_order, indomain_min) minimize x[m];
output ["length \(x[m])\n"];
)";

TEST_F(Command, SolvesFlatZinc) {
  write("m.fzn",
        "var 1..3: x :: output_var; var 1..3: y :: output_var; var bool: b :: output_var;\n"
        "constraint int_lt(x, y); constraint int_eq_reif(x, 2, b); solve maximize x;\n");
  EXPECT_EQ(out("alldiff solve m.fzn"), "x = 2;\ny = 3;\nb = true;\nOptimal objective: 2\n");
  EXPECT_EQ(out("alldiff solve m.fzn --format csv"), "name,value\nx,2\ny,3\nb,true\n");
  write("bad.fzn", "var 1..3: x;\nconstraint nope(x);\nsolve satisfy;\n");
  const Ran bad = run("alldiff solve bad.fzn");
  EXPECT_EQ(bad.status, 2);
  EXPECT_THAT(bad.err, HasSubstr("bad.fzn:2"));
}

TEST_F(Command, SolvesMiniZincWithoutAShell) {
  write("-a b;$(c).mzn", kQueens);
  write("n.dzn", "n = 4;");
  const std::string solve = "alldiff solve './-a b;$(c).mzn' ";
  EXPECT_EQ(out(solve + "-D n=8 --count --threads 2"), "92\n");
  EXPECT_THAT(out(solve + "n.dzn --all --format csv"),
              ::testing::MatchesRegex(
                  "solution,name,value\n(1,q.[0-3].,[1-4]\n){4}(2,q.[0-3].,[1-4]\n){4}"));
  EXPECT_EQ(run(solve + "-D n=3").status, 1);
  EXPECT_EQ(run(solve).status, 2);
  EXPECT_THAT(run("MINIZINC=absent " + solve + "n.dzn").err, HasSubstr("cannot run absent"));
  EXPECT_EQ(run(solve + "-D n=16 --all | head -1").status, 141);
}

TEST_F(Command, ShowsWhatMiniZincShows) {
  write("m.mzn", R"(enum Colour = {Red, Green}; enum Shift = Day(1..1) ++ {Night};
var Colour: c; var opt 1..3: o; var Shift: s; array [2020..2021] of var opt Colour: y;
array [Colour, 0..0, Shift] of var 1..1: g;
constraint c = Green /\ absent(o) /\ s != Night /\ absent(y[2020]) /\ y[2021] = Red;
)");
  EXPECT_THAT(out("alldiff solve m.mzn"),
              ::testing::StartsWith("c = Green;\no = <>;\ns = Day(1);\n"));
  EXPECT_EQ(out("alldiff solve m.mzn --format csv"),
            "name,value\nc,Green\no,\ns,Day(1)\ny[2020],\ny[2021],Red\n\"g[Red,0,Day(1)]\",1\n"
            "\"g[Red,0,Night]\",1\n\"g[Green,0,Day(1)]\",1\n\"g[Green,0,Night]\",1\n");
  EXPECT_THAT(out("alldiff solve m.mzn --format json"), HasSubstr("\"y[2021]\""));
  write("traced.mzn", R"(var 1..2: x; constraint trace_stdout("{ said\n", x > 1);)");
  EXPECT_EQ(out("alldiff solve traced.mzn --format csv"), "name,value\nx,2\n");
  write("refuted.mzn", "var 1..3: x; constraint x > 5;");
  EXPECT_EQ(run("alldiff solve refuted.mzn").status, 1);
  write("unshowable.mzn", R"(var 1..3: x; output [assert(fix(x) > 5, "too small", "")];)");
  const Ran ran = run("alldiff solve unshowable.mzn");
  EXPECT_EQ(ran.status, 2);
  EXPECT_THAT(ran.err, HasSubstr("too small"));
}

TEST_F(Command, ShowsFloatsInTheModelsUnit) {
  write("m.mzn", "var 1..3: x; var float: f; constraint f = x / 4; solve maximize f + 0.1;");
  EXPECT_EQ(out("alldiff solve m.mzn"), "x = 3;\nf = 0.75;\nOptimal objective: 0.85\n");
  write("free.mzn",
        "array [0..1, 0..1] of var 0.0..1.0: rate; solve maximize sum(rate); output [];");
  EXPECT_THAT(run("alldiff solve free.mzn").err, HasSubstr("the float variable 'rate["));
  write("m.fzn.json", R"({"variables": {"f": {"type": "float", "rhs": 0.5}}, "output": ["f"],
                          "solve": {"method": "minimize", "objective": "f"}})");
  EXPECT_EQ(out("alldiff solve m.fzn.json --format csv"), "name,value\nf,0.5\n");
}

TEST_F(Command, OptimisesAndComparesLevels) {
  write("ruler.mzn", kRuler);
  EXPECT_EQ(out("alldiff solve ruler.mzn -D m=5"), "length 11\nOptimal objective: 11\n");
  EXPECT_EQ(out("alldiff solve ruler.mzn -D m=5 --count"), "4\n");  // two rulers and their mirrors
  const Ran compared =
      run("alldiff compare ruler.mzn -D m=6 --no-learning --format csv | cut -d, -f1,6,7");
  EXPECT_EQ(compared.out,
            "level,result,objective\nvalue,optimal,17\nbounds,optimal,17\nrange,optimal,17\ndomain,"
            "optimal,17\n");
  EXPECT_THAT(compared.err, HasSubstr("The winner is "));
  EXPECT_EQ(out("alldiff compare ruler.mzn -D m=6 --no-learning --format csv | awk -F, '{f[$1] = "
                "$4} END {print (f[\"domain\"] < f[\"value\"])}'"),
            "1\n");
}

TEST_F(Command, CtrlCOnATerminalShowsTheBestSoFar) {
  write("ruler.mzn", kRuler);
  // `script` gives the command a terminal, and Ctrl-C is typed once the progress line has a best.
  const Ran ran = run(
      "touch screen; (timeout 60 sh -c 'until grep -q best screen; do sleep 0.05; done'; printf "
      "'\\003') |"
      "SHELL=/bin/sh script -qefc 'exec alldiff solve ruler.mzn -D m=16 --time-limit 100' screen");
  EXPECT_EQ(ran.status, 3);
  EXPECT_THAT(ran.out, ::testing::ContainsRegex(
                           "conflicts.*length [0-9]+\r\nInterrupted with the objective at"));
}

}  // namespace
}  // namespace alldiff::cli::testing
