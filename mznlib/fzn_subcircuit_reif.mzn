include "fzn_circuit_reif.mzn";

% A permutation in which the walk from one node that moves meets all that do.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b
  else
    let {
      set of int: nodes = index_set(xs);
      var nodes: start = max (i in nodes) (min(nodes) + (i - min(nodes)) * (xs[i] != i));
      array [int] of var int: walk = alldiff_walk(xs, start);
    } in b <-> all_different(xs) /\
      forall (i in nodes) (xs[i] in nodes /\ (xs[i] = i \/ exists (node in walk) (node = i)))
  endif;
