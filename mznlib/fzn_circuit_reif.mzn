include "all_different.mzn";

% The nodes that length(xs) steps from `start` arrive at. A successor that is no node counts as the
% nearest one, so that the walk is a function of xs whatever they are.
function array [int] of var int: alldiff_walk(array [int] of var int: xs, var int: start) =
  let {
    set of int: nodes = index_set(xs);
    array [nodes] of var int: next = array1d(nodes, [max(min(nodes), min(max(nodes), x)) | x in xs]);
    array [1..length(xs)] of var nodes: walk;
    constraint forall (k in 1..length(xs)) (walk[k] = next[if k = 1 then start else walk[k - 1] endif]);
  } in walk;

predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) <= 1 then b = (length(xs) = 0)
  else
    let {
      int: first = min(index_set(xs));
      array [int] of var int: walk = alldiff_walk(xs, first);
    } in b <-> forall (x in xs) (x in index_set(xs)) /\ all_different(walk) /\ walk[length(xs)] = first
  endif;
