predicate fzn_nvalue(var int: n, array [int] of var int: xs) = n = alldiff_distinct(xs);
