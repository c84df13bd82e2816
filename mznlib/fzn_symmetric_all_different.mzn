predicate fzn_symmetric_all_different(array [int] of var int: xs) =
  alldiff_symmetric(xs, alldiff_first(index_set(xs)), true);
