predicate float_in(var float: x, float: l, float: u) = l <= x /\ x <= u;

% The compiler turns `x != c` into a gap between the neighbours of c. FlatZinc prints too few digits
% to tell those from c, so such a gap has to become a disequality again here.
predicate float_dom(var float: x, array [int] of float: as) =
  float_in(x, as[1], as[length(as)]) /\
  forall (k in 1..length(as) div 2 - 1) (
    let { float: below = as[2 * k]; float: above = as[2 * k + 1] } in
    if above - below <= 1e-15 * abs(below) + 1e-300 then float_ne(x, below / 2 + above / 2)
    else x <= below \/ above <= x
    endif);

% If c is a bound of x there is no gap, and the disequality is lost. So a lookup in constants, which
% these overloads take over from the standard library, gets bounds that none of its entries reaches.
function float: alldiff_beyond(float: bound, float: direction) =
  if -1e300 < bound /\ bound < 1e300 then bound + direction * (1e-9 * abs(bound) + 1e-100) else bound endif;

function set of float: alldiff_around(array [int] of float: entries) =
  alldiff_beyond(min(entries), -1.0)..alldiff_beyond(max(entries), 1.0);

function var float: element_t(var int: idx, array [int] of float: x) :: promise_total =
  if length(x) = 0 then 0.0 else
    let {
      var alldiff_around(x): entry :: is_defined_var;
      constraint idx in index_set(x);
      constraint array_var_float_element_nonshifted(idx, x, entry) :: defines_var(entry);
    } in entry
  endif;

function var float: element_t(var int: idx1, var int: idx2, array [int, int] of float: x) :: promise_total =
  if length(x) = 0 then 0.0 else
    let {
      var alldiff_around(array1d(x)): entry :: is_defined_var;
      constraint idx1 in index_set_1of2(x) /\ idx2 in index_set_2of2(x);
      constraint array_var_float_element2d_nonshifted(idx1, idx2, x, entry) :: defines_var(entry);
    } in entry
  endif;
