include "fzn_global_cardinality.mzn";

predicate fzn_global_cardinality_closed(array [int] of var int: xs, array [int] of int: cover,
    array [int] of var int: count) =
  forall (x in xs) (x in {v | v in cover}) /\ fzn_global_cardinality(xs, cover, count);
