# The program example_<name>, and a test that its output matches `expected`.
function(alldiff_example name expected)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE alldiff::solver)
  target_compile_options(example_${name} PRIVATE -O0 -g0)
  add_test(NAME Example.${name} COMMAND example_${name})
  set_tests_properties(Example.${name} PROPERTIES LABELS api PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

alldiff_example(speakers "^Sebastian 6\nFrédéric [34]\nJan-Georg 5\nKrzysztof 2\nMaarten [34]\nLuca 1\n$")
alldiff_example(process_plans "at 7: twice-fired fast-glaze annealed\n.*plans: 7\n$")
