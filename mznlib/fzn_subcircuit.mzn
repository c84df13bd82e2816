predicate fzn_subcircuit(array [int] of var int: xs) =
  if alldiff_is_presolving() then forall (x in xs) (x in index_set(xs))
  else alldiff_circuit(xs, alldiff_first(index_set(xs)), true) endif;
