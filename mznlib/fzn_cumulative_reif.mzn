% Use is highest when some task starts, so the horizon plays no part.
predicate fzn_cumulative_reif(array [int] of var int: start, array [int] of var int: duration,
    array [int] of var int: resource, var int: capacity, var bool: bb) =
  bb <-> capacity >= 0 /\ forall (j in index_set(start)) (
    sum (i in index_set(start)) (
      resource[i] * (start[i] <= start[j] /\ start[j] < start[i] + duration[i])) <= capacity);
