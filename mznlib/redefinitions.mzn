include "nosets.mzn";

/** @group annotations.prop
  Filter an all_different to range consistency. */
annotation range_propagation;

% Half-reified forms.
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: bs, int: c, var bool: r);
predicate bool_clause_imp(array [int] of var bool: as, array [int] of var bool: bs, var bool: r);
predicate array_bool_and_imp(array [int] of var bool: as, var bool: r);
predicate array_bool_or_imp(array [int] of var bool: as, var bool: r);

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
