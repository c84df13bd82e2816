% What fzn-alldiff knows beyond standard FlatZinc.

% From -O2 on, MiniZinc first flattens the model with another library, to narrow its domains. That
% pass takes from this one only the files that the other lacks, so not redefinitions.mzn, which sets
% this flag. Those files then state only the bounds that their constraint implies.
opt bool: alldiff_has_natives;
test alldiff_is_presolving() = absent(alldiff_has_natives);

/** @group annotations.prop
  Filter an all_different to range consistency. */
annotation range_propagation;

% The global constraints. Where index sets matter, the first index is passed along.
predicate alldiff_except(array [int] of var int: xs, set of int: except);
predicate alldiff_dynamic(array [int] of var int: xs, array [int] of var bool: present);
predicate alldiff_weighted(array [int] of var int: xs, array [int] of int: costs, int: first_value, var int: bound);
predicate alldiff_symmetric(array [int] of var int: xs, int: first, bool: self_pairs);
predicate alldiff_cardinality(array [int] of var int: xs, array [int] of int: cover,
  array [int] of int: lower_bound, array [int] of int: upper_bound);
predicate alldiff_inverse(array [int] of var int: f, int: f_first, array [int] of var int: g, int: g_first);
predicate alldiff_circuit(array [int] of var int: xs, int: first, bool: partial);
predicate alldiff_count(array [int] of var int: xs, int: value, var int: n);
predicate alldiff_table_int(array [int] of var int: xs, array [int] of int: tuples);
predicate alldiff_table_bool(array [int] of var bool: xs, array [int] of bool: tuples);
predicate alldiff_regular(array [int] of var int: xs, set of int: symbols, array [int] of int: next,
  int: start, set of int: accepting);
predicate alldiff_lex_int(array [int] of var int: xs, array [int] of var int: ys, bool: strict);
predicate alldiff_lex_bool(array [int] of var bool: xs, array [int] of var bool: ys, bool: strict);
predicate alldiff_cumulative(array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, var int: capacity);
predicate alldiff_disjunctive(array [int] of var int: start, array [int] of var int: duration, bool: strict);

function int: alldiff_first(set of int: indices) = if card(indices) = 0 then 0 else min(indices) endif;

% The place, from 1, of the first true condition. The last one is that of an `else`.
function var int: alldiff_first_true(array [int] of var bool: c) =
  1 + sum (k in 1..length(c) - 1) (not exists (i in 1..k) (array1d(c)[i]));

% Counts the values that are taken or, if there are many more values than variables, the variables
% that are the first to take theirs.
function var int: alldiff_distinct(array [int] of var int: xs) =
  let { int: values_per_variable = 16 } in
  if length(xs) = 0 then 0
  elseif if forall (x in xs) (has_bounds(x))
         then card(dom_array(xs)) <= values_per_variable * length(xs) else false endif
  then sum (v in dom_array(xs)) (exists (x in xs) (x = v))
  else sum (j in index_set(xs)) (forall (i in index_set(xs) where i < j) (xs[i] != xs[j]))
  endif;
