predicate fzn_regular_set(array [int] of var int: xs, int: Q, set of int: S,
    array [int, int] of int: d, int: q0, set of int: F) =
  if alldiff_is_presolving() then forall (x in xs) (x in S)
  else alldiff_regular(xs, S, array1d(d), q0, F) endif;

% The deprecated spelling, which current MiniZinc expects this file to define.
predicate fzn_regular(array [int] of var int: xs, int: Q, set of int: S,
    array [int, int] of int: d, int: q0, set of int: F) =
  fzn_regular_set(xs, Q, S, d, q0, F);
