predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  if alldiff_is_presolving() then true else alldiff_disjunctive(start, duration, false) endif;
