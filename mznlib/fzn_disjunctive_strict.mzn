predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  if alldiff_is_presolving() then true else alldiff_disjunctive(start, duration, true) endif;
