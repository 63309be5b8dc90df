% Added to design.lp to check one design, whose workers are given as each shift's maximum.

% Every shift has as many workers as it may.
:- shift(Type, Day, _, _, Most), #sum { N, Part : part(workers(Type, Day), Part, N) } < Most.
