predicate fzn_lex_less_int(array [int] of var int: xs, array [int] of var int: ys) =
  alldiff_lex_int(xs, ys, true);
