predicate fzn_global_cardinality(array [int] of var int: xs, array [int] of int: cover,
    array [int] of var int: count) =
  if is_fixed(count) then
    alldiff_cardinality(xs, cover, fix(count), fix(count))
  else
    let { set of int: values = {v | v in cover} } in
    forall (i in index_set(cover)) (alldiff_count(xs, cover[i], count[i])) /\
    if card(values) < length(cover) then true
    elseif forall (x in xs) (has_bounds(x) /\ dom(x) subset values) then sum(count) = length(xs)
    else sum(count) <= length(xs)
    endif
  endif;
