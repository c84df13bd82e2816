predicate fzn_symmetric_all_different(array [int] of var int: xs) =
  if alldiff_is_presolving() then forall (x in xs) (x in index_set(xs))
  else alldiff_symmetric(xs, alldiff_first(index_set(xs)), true) endif;
