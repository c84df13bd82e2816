% Relatives of all_different that MiniZinc's own library lacks: include "alldiff.mzn";

include "all_different.mzn";
include "alldiff_natives.mzn";

/** All \a xs differ, and \a total is the sum of \a cost[i, \a xs[i]].
  Annotate with domain_propagation for exact filtering in place of reduced costs. */
predicate weighted_all_different(array [int] of var int: xs, array [int, int] of int: cost,
    var int: total) =
  let { int: first = alldiff_first(index_set_2of2(cost)) } in
  assert(index_set(xs) = index_set_1of2(cost),
    "weighted_all_different: cost must have one row for each variable",
    if alldiff_is_presolving() then total = sum (i in index_set(xs)) (cost[i, xs[i]])
    else
      alldiff_weighted(xs, array1d(cost), first, total) /\
      alldiff_weighted(xs, [-c | c in cost], first, -total)
    endif);

predicate weighted_all_different_reif(array [int] of var int: xs, array [int, int] of int: cost,
    var int: total, var bool: b) =
  b <-> all_different(xs) /\ total = sum (i in index_set(xs)) (cost[i, xs[i]]);

/** \a xs[i] = j exactly when \a xs[j] = i, and nothing is paired with itself. */
predicate pairing(array [int] of var int: xs) =
  if alldiff_is_presolving() then forall (x in xs) (x in index_set(xs))
  else alldiff_symmetric(xs, alldiff_first(index_set(xs)), false) endif;

predicate pairing_reif(array [int] of var int: xs, var bool: b) =
  b <-> forall (i in index_set(xs)) (xs[i] != i /\ xs[xs[i]] = i);

/** Those of \a xs whose entry in \a present is true all differ. */
predicate dynamic_all_different(array [int] of var int: xs, array [int] of var bool: present) =
  assert(index_set(xs) = index_set(present),
    "dynamic_all_different: the arrays must have the same index set",
    if alldiff_is_presolving() then true else alldiff_dynamic(xs, present) endif);

predicate dynamic_all_different_reif(array [int] of var int: xs, array [int] of var bool: present,
    var bool: b) =
  b <-> forall (i, j in index_set(xs) where i < j) (present[i] /\ present[j] -> xs[i] != xs[j]);
