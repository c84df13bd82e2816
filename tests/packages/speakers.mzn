include "all_different.mzn";

array [1..6] of string: name = ["Sebastian", "Frédéric", "Jan-Georg", "Krzysztof", "Maarten", "Luca"];
array [1..6] of set of int: window = [3..6, 3..4, 2..5, 2..4, 3..4, 1..6];
array [1..6] of var 1..6: slot;
constraint forall(i in 1..6)(slot[i] in window[i]) /\ all_different(slot);
output [name[i] ++ " \(slot[i])\n" | i in 1..6];
