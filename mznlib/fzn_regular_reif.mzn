include "fzn_regular.mzn";

% A second automaton reads the word and then the verdict b, and accepts if the verdict is right.
% Values outside the alphabet become one more symbol, which leads where a missing transition does.
predicate alldiff_regular_verdict(array [int] of var int: xs, int: Q, set of int: S,
    array [int] of int: next, int: q0, set of int: F, var bool: b) =
  let {
    int: foreign = card(S) + 1;
    int: no = foreign + 1;
    int: yes = foreign + 2;
    int: stuck = Q + 1;
    int: done = Q + 2;
    array [int] of var int: word = [if x in S then x - min(S) + 1 else foreign endif | x in xs];
    array [int] of int: judge = [
      if state = done then 0
      elseif symbol >= no then if (state in F) = (symbol = yes) then done else 0 endif
      elseif state = stuck \/ symbol = foreign then stuck
      else let { int: to = next[(state - 1) * card(S) + symbol] } in if to = 0 then stuck else to endif
      endif | state in 1..done, symbol in 1..yes];
  } in fzn_regular(word ++ [no + b], done, yes, array2d(1..done, 1..yes, judge), q0, {done});

predicate fzn_regular_reif(array [int] of var int: xs, int: Q, int: S,
    array [int, int] of int: d, int: q0, set of int: F, var bool: b) =
  alldiff_regular_verdict(xs, Q, 1..S, array1d(d), q0, F, b);
