% The rules of every rota. The facts that follow them state one spec.
%
% What there is to plan
%   cycle(Cycle, First, Days)        a cycle holds the days First..First+Days-1
%   kind(Kind)                       0 is a day off, and the others are the shifts
%   given(Day, Kind)                 a day that is settled before the search
% What rules look for
%   scope(Scope, Cycle)              a set of cycles
%   member(Set, Kind)                a set of kinds
%   opening(Pattern, Scope, Set)     a pattern of one day in Set, sought in those cycles
%   pattern(Pattern, Prefix, Set)    the days of Prefix, then a day in Set
% What they count
%   tally(Tally, Scope, First, Step) a sum for each day First, First+Step, ... of each cycle
%   pooled(Tally)                    one sum for all those days of a cycle together
%   term(Tally, Pattern, Offset, Weight)  adds Weight where Pattern ends, Offset days on
%   gap(Tally, Pattern, Day, Weeks)  the sum is the longest run of weeks where Pattern misses Day
%   total(Tally), part(Tally, Part, Weight)  one sum, of the units of other tallies
%   at_least(Tally, Bound), at_most(Tally, Bound), multiple_of(Tally, Factor, Most)
% What must hold
%   hard(Rule)                       a rule that is never broken
%   ban(Rule, Pattern)               the pattern never occurs
%   keeps(Rule, Tally)               the tally is within its bounds
%   order(Rule, Index, Before, Pattern), block_end(Rule, Pattern)  work blocks in cyclic order
%   choice(Rule, Choice, Scope), option(Choice, Rule)  each cycle meets one of these rules
% What costs
%   goal(Rule, Priority)             a soft rule or an objective
%   price(Rule, View, Tally, Price)  for each of the tally's units
%   digit(Tally, Side, Value, Per)   the binary digits of a miss, which is counted in steps of Per
%   view(Rule, View)                 where crews differ, one for each way to meet the cycle
%   worst_of(Rule, Least), worst_digit(Rule, Value)  the dearest view costs Least plus some digits

#defined cycle/3. #defined given/2. #defined scope/2. #defined member/2. #defined opening/3.
#defined pattern/3. #defined tally/4. #defined pooled/1. #defined term/4. #defined gap/4.
#defined total/1. #defined part/3. #defined at_least/2. #defined at_most/2. #defined multiple_of/3.
#defined hard/1. #defined ban/2. #defined keeps/2. #defined order/4. #defined block_end/2.
#defined choice/3. #defined option/2. #defined goal/2. #defined price/4. #defined digit/4.
#defined view/2. #defined worst_of/2. #defined worst_digit/2.

% --- Days

% A cycle's last day is followed by its first.
day(First + (0..Days-1), Cycle) :- cycle(Cycle, First, Days).
next(Day, First + (Day-First+1) \ Days) :- cycle(Cycle, First, Days), day(Day, Cycle).

% Each day is of one kind. This is the only real choice: all else follows from it.
{ cell(Day, Kind) : kind(Kind) } = 1 :- day(Day, _), not given(Day, _).
cell(Day, Kind) :- given(Day, Kind).

% --- Patterns

% A day is in each set that holds its kind.
in(Set, Day) :- member(Set, Kind), cell(Day, Kind).

% A pattern ends on a day if its prefix ended the day before and the day is in its last set.
ends(Pattern, Day) :- opening(Pattern, Scope, Set), scope(Scope, Cycle), day(Day, Cycle), in(Set, Day).
ends(Pattern, Day) :- ends(Prefix, Eve), pattern(Pattern, Prefix, Set), next(Eve, Day), in(Set, Day).

% --- Sums
%
% A tally has a sum in each of its windows. adds(Tally, Window, What, Where, Weight, Key) says that
% the sum gains Weight if holds(What, Where). Key keeps apart what would otherwise be equal.

% Each anchor has a window of its own, unless the tally is pooled. A total has just one.
anchor(Tally, Cycle, First + Step * (0..Days/Step-1)) :-
    tally(Tally, Scope, First, Step), scope(Scope, Cycle), cycle(Cycle, _, Days).
anchor_of(Tally, First+Anchor, Cycle, Anchor) :-
    anchor(Tally, Cycle, Anchor), not pooled(Tally), cycle(Cycle, First, _).
anchor_of(Tally, First, Cycle, Anchor) :-
    anchor(Tally, Cycle, Anchor), pooled(Tally), cycle(Cycle, First, _).
window(Tally, Window, Cycle) :- anchor_of(Tally, Window, Cycle, _).
window(Tally, 0, 0) :- total(Tally).

% A window adds each term at each of its anchors, round the wrap.
adds(Tally, Window, Pattern, First + (Anchor+Offset) \ Days, Weight, Offset) :-
    anchor_of(Tally, Window, Cycle, Anchor), cycle(Cycle, First, Days),
    term(Tally, Pattern, Offset, Weight).

counted(Pattern) :- term(_, Pattern, _, _).
holds(Pattern, Day) :- counted(Pattern), ends(Pattern, Day).

% A gap adds one for each length that some run of missed weeks reaches.
gap_day(Tally, First, Week, (Week+Weeks-1) \ Weeks, First + (Day + 7*Week) \ Days) :-
    gap(Tally, _, Day, Weeks), Week = 0..Weeks-1, window(Tally, _, Cycle), cycle(Cycle, First, Days).
run(Tally, Window, Week, 1) :-
    gap(Tally, Pattern, _, _), gap_day(Tally, Window, Week, _, Day), not ends(Pattern, Day).
run(Tally, Window, Week, Length+1) :-
    run(Tally, Window, Before, Length), gap_day(Tally, Window, Week, Before, _),
    run(Tally, Window, Week, 1), gap(Tally, _, _, Weeks), Length < Weeks.
holds(run(Tally, Length), Window) :- run(Tally, Window, _, Length).
adds(Tally, Window, run(Tally, 1..Weeks), Window, 1, 0) :-
    gap(Tally, _, _, Weeks), window(Tally, Window, _).

% A minimum is a maximum on the negated sum: Side is 1 above, and -1 below.
limit(Tally, 1, Bound) :- at_most(Tally, Bound).
limit(Tally, -1, -Bound) :- at_least(Tally, Bound).
asked(Tally, Window, Side, Limit) :- limit(Tally, Side, Limit), window(Tally, Window, _).

% Every question about a sum is whether it exceeds some limit.
exceeds(Tally, Window, Side, Limit) :-
    asked(Tally, Window, Side, Limit),
    #sum { Amount, What, Where, Key :
           adds(Tally, Window, What, Where, Weight, Key), holds(What, Where), Amount = Side*Weight } > Limit.

% --- Hard rules

% A rule fails in a cycle where a banned pattern occurs, or a sum is outside its bounds.
fails(Rule, Cycle) :- ban(Rule, Pattern), ends(Pattern, Day), day(Day, Cycle).
fails(Rule, Cycle) :-
    keeps(Rule, Tally), limit(Tally, Side, Limit), window(Tally, Window, Cycle),
    exceeds(Tally, Window, Side, Limit).

% A sum is no multiple if it lies strictly between two.
asked(Tally, Window, 1, Factor*(0..Most) + (0; Factor-1)) :-
    multiple_of(Tally, Factor, Most), window(Tally, Window, _).
fails(Rule, Cycle) :-
    keeps(Rule, Tally), multiple_of(Tally, Factor, Most), Times = 0..Most, window(Tally, Window, Cycle),
    exceeds(Tally, Window, 1, Factor*Times), not exceeds(Tally, Window, 1, Factor*Times + Factor-1).

% Block Index cannot be the latest to have ended by a day if it, or one before it, does not fit.
misfit(Rule, Index, Day) :-
    order(Rule, Index, _, Pattern), block_end(Rule, End), ends(End, Day), not ends(Pattern, Day).
misfit(Rule, Index, Day) :-
    misfit(Rule, Before, Eve), order(Rule, Index, Before, Pattern), next(Eve, Day), ends(Pattern, Day).
misfit(Rule, Index, Day) :-
    misfit(Rule, Index, Eve), next(Eve, Day), block_end(Rule, End), not ends(End, Day).
% The order fails on a day on which no block can be the latest.
fails(Rule, Cycle) :-
    misfit(Rule, 0, Day), day(Day, Cycle), misfit(Rule, Index, Day) : order(Rule, Index, _, _).

% A rule is broken if it fails anywhere, or if all options of its choice fail in one cycle.
broken(Rule) :- fails(Rule, _).
broken(Rule) :-
    choice(Rule, Choice, Scope), scope(Scope, Cycle), fails(Option, Cycle) : option(Choice, Option).
:- hard(Rule), broken(Rule).

% --- Soft bounds

% A miss is written in binary, and brings the sum back within its bounds.
{ holds(miss(Tally, Side, Value), Window) } :- digit(Tally, Side, Value, _), window(Tally, Window, _).
adds(Tally, Window, miss(Tally, Side, Value), Window, -Side*Value*Per, 0) :-
    digit(Tally, Side, Value, Per), window(Tally, Window, _).
:- exceeds(Tally, Window, Side, Limit), limit(Tally, Side, Limit), not keeps(_, Tally).

% It is no larger than that takes: it lies on one side, and leaves the sum just at the limit.
missed(Tally, Window, Side) :-
    digit(Tally, Side, Value, _), window(Tally, Window, _), holds(miss(Tally, Side, Value), Window).
:- missed(Tally, Window, 1), missed(Tally, Window, -1).
step_within(Tally, Side, Limit-Per) :- digit(Tally, Side, 1, Per), limit(Tally, Side, Limit).
asked(Tally, Window, Side, Limit) :- step_within(Tally, Side, Limit), window(Tally, Window, _).
:- missed(Tally, Window, Side), step_within(Tally, Side, Limit), not exceeds(Tally, Window, Side, Limit).

% The units of a tally are its misses or, if it has no bounds, its sum. A total adds up units.
units(Tally, miss(Tally, Side, Value), Window, Value, 0) :-
    digit(Tally, Side, Value, _), window(Tally, Window, _).
units(Tally, What, Where, Weight, (Window, Key)) :-
    plain(Tally), adds(Tally, Window, What, Where, Weight, Key).
plain(Tally) :- window(Tally, _, _), not limit(Tally, _, _).
adds(Total, 0, What, Where, Factor*Weight, (Part, Key)) :-
    part(Total, Part, Factor), units(Part, What, Where, Weight, Key).

% --- Costs

% Each unit is charged at its price.
charge(Rule, View, What, Where, Price*Weight, (Tally, Key)) :-
    price(Rule, View, Tally, Price), units(Tally, What, Where, Weight, Key).

% Where crews differ, the cost of the dearest view is written in binary and taken off each view.
{ holds(worst(Rule, Value), 0) } :- worst_digit(Rule, Value).
adds(views(Rule), View, What, Where, Amount, Key) :-
    worst_of(Rule, _), charge(Rule, View, What, Where, Amount, Key).
adds(views(Rule), View, worst(Rule, Value), 0, -Value, 0) :- view(Rule, View), worst_digit(Rule, Value).

% Then no view is dearer, and one is as dear.
asked(views(Rule), View, 1, (Least; Least-1)) :- view(Rule, View), worst_of(Rule, Least).
:- view(Rule, View), worst_of(Rule, Least), exceeds(views(Rule), View, 1, Least).
:- worst_of(Rule, Least), not exceeds(views(Rule), _, 1, Least-1).

#minimize {
    Amount@Priority, Rule, What, Where, Key :
        charge(Rule, _, What, Where, Amount, Key), not worst_of(Rule, _), goal(Rule, Priority), holds(What, Where);
    Value@Priority, Rule, digit : worst_digit(Rule, Value), goal(Rule, Priority), holds(worst(Rule, Value), 0);
    Least@Priority, Rule, least : worst_of(Rule, Least), goal(Rule, Priority);
    % A priority with nothing to pay still has its place among the costs.
    0@Priority : goal(_, Priority)
}.

#show cell/2.
