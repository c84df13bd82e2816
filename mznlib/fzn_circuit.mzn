predicate fzn_circuit(array [int] of var int: xs) =
  alldiff_circuit(xs, alldiff_first(index_set(xs)), false);
