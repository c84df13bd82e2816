predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  if alldiff_is_presolving() then true else alldiff_except(xs, except) endif;
