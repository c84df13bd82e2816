predicate fzn_lex_lesseq_int(array [int] of var int: xs, array [int] of var int: ys) =
  alldiff_lex_int(xs, ys, false);
