% Rules that the stages add to rota.lp. Each part is grounded when it is needed, with its numbers.
% Most define same(n): the rota is the choice with the number n, which is then sought or ruled out.
% No variable is anonymous, since clingo would report that for each part that is not grounded.

#defined rival/4. #defined class_has/3. #defined order_has/4. #defined rota_has/3.

#program work_blocks(c, longest).
% --- The work blocks of cycle c

% A day is the Length-th of a work block.
worked(Day, 1) :- day(Day, c), next(Eve, Day), cell(Eve, 0), not cell(Day, 0).
worked(Day, Length+1) :- worked(Eve, Length), next(Eve, Day), not cell(Day, 0), Length < longest.

% A day off follows a block of this length.
block_before(Day, Length) :- worked(Eve, Length), next(Eve, Day), cell(Day, 0).

% A day off follows a block of any length.
after_block(Day) :- day(Day, c), next(Eve, Day), not cell(Eve, 0), cell(Day, 0).

#program same_class(n, blocks).
% --- A class: class_has(n, Length, Count)

% A rota is in the class if it has so many blocks of each length, and no others.
has_enough(n, Length) :- class_has(n, Length, Count), #count { Day : block_before(Day, Length) } >= Count.
same(n) :- has_enough(n, Length) : class_has(n, Length, Count); #count { Day : after_block(Day) } <= blocks.

#program same_order(n, blocks, first, last).
% --- An order of the blocks that end on the days first..last: order_has(n, Index, Before, Length)

% Block Index may be the latest to have ended by a day. At the start, any may be.
latest(n, 0..blocks-1, first-1).
% That stays so until a block ends.
latest(n, Index, Day) :- latest(n, Index, Day-1), Day = first..last, not after_block(Day).
% A block that ends must have the length that comes next.
latest(n, Index, Day) :-
    latest(n, Before, Day-1), order_has(n, Index, Before, Length), block_before(Day, Length), Day <= last.

% A rota has the order if its blocks go round the list just once.
same(n) :- latest(n, Index, last), #count { Day : after_block(Day), Day <= last } = blocks.

#program near_rota(n, apart).
% --- A rota: rota_has(n, Day, Kind)

% Another rota is the same in substance if it differs on too few days.
same(n) :- #count { Day : rota_has(n, Day, Kind), not cell(Day, Kind) } < apart.

#program repeat_seven_times(c).
% --- Series

% A day off in cycle c comes again a seventh of the cycle later.
:- cycle(c, First, Days), day(Day, c), cell(Day, 0), not cell(First + (Day-First + Days/7) \ Days, 0).

#program count_by(c).
% --- Counting

% Rotas count as one unless they differ in one of these cycles.
#project cell(Day, Kind) : day(Day, c), kind(Kind).

#program one_arrangement(kinds).
% --- Of the rotas in which crews have only traded places, just one is kept
%
% rival(First, Days, Other, Turn): the cycle at First is compared with the one at Other, begun Turn
% days later. They are compared on their days off from first to last, then on each further kind.

% None of this holds unless it is assumed.
{ arranged(1) }.

% The Nth day of a cycle has this counterpart in its rival.
faces(r(First, Other, Turn), N, First+N, Other + (N+Turn) \ Days) :-
    rival(First, Days, Other, Turn), N = 0..Days-1.

% The rival is level on a kind's first N days if it has that kind wherever the cycle has.
level(r(First, Other, Turn), 0, 0) :- arranged(1), rival(First, Days, Other, Turn).
level(Rival, Kind, N+1) :- level(Rival, Kind, N), faces(Rival, N, Here, There), cell(There, Kind).
level(Rival, Kind, N+1) :- level(Rival, Kind, N), faces(Rival, N, Here, There), not cell(Here, Kind).

% After the last day comes the next kind.
level(r(First, Other, Turn), Kind+1, 0) :-
    level(r(First, Other, Turn), Kind, Days), rival(First, Days, Other, Turn), Kind+1 < kinds.

% A rival that is level so far must not be the first to have the kind.
:- level(Rival, Kind, N), faces(Rival, N, Here, There), not cell(Here, Kind), cell(There, Kind).
