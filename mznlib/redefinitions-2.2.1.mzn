% Unlike redefinitions.mzn, this file is also read in the pass for Gecode.
include "alldiff_natives.mzn";

predicate int_pow_fixed(var int: x, int: y, var int: z) =
  if not alldiff_is_presolving() then int_pow(x, y, z)
  elseif y >= 0 then z = product (k in 1..y) (x)
  else z in -1..1
  endif;
