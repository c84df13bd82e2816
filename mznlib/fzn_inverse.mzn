predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  alldiff_inverse(f, alldiff_first(index_set(f)), invf, alldiff_first(index_set(invf)));
