% As a lookup, the result is a function of the conditions. The standard form leaves it a free float.
predicate fzn_if_then_else_float(array [int] of var bool: c, array [int] of float: x, var float: y) =
  array_float_element(alldiff_first_true(c), array1d(x), y);
