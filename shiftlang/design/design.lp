% A shift design. Times count slots of the cyclic week from Monday 00:00, and days from 0.
%
% type(Type, Start, Length)            a shift type that may be used
% shift(Type, Day, First, End, Most)   on Day it covers periods First..End-1, with Most workers at most
% period(Period, Slots, Demand, Over)  slots with the same demand and cover; Over is the most excess
% periods(Count)                       periods past the end of the week count on from Count
% goal(Goal, Measure, Price, Priority) each unit of the measure costs Price
% limit(Limit, Measure, Weight, Most)  Weight * measure <= Most
% duties(Limit, PerShift, PerPaid)     PerShift * shifts + PerPaid * paid time <= 0
% paid(Type, Time)                     in slots, or in a part of one that fits each unpaid break
% soft(Limit, Step, Steps, Price, Priority)  each Step or part of one beyond the limit costs Price
% level(Priority)
%
% Where a design can follow demand closely, clingo is much faster with --opt-strategy=usc.

#defined type/3. #defined shift/5. #defined goal/4. #defined limit/4. #defined duties/3.
#defined paid/2.
#defined soft/5. #defined level/1.

% --- Generate

% Four kinds of number are chosen, each from 0 to its maximum: the workers on a shift, the workers
% short and over in a period, and the steps by which a soft limit is missed.
number(workers(Type, Day), Most) :- shift(Type, Day, _, _, Most).
number(short(Period), Demand) :- period(Period, _, Demand, _).
number(over(Period), Over) :- period(Period, _, _, Over).
number(missed(Limit), Steps) :- soft(Limit, _, Steps, _, _).

% A number is the sum of its parts. Up to 16 it counts in ones, and beyond that in binary digits,
% which keeps large numbers small to ground: 21 is one(1) to one(16), bit(0) and bit(2).
#const ones = 16.

% Choose any ones that fit under the maximum.
{ part(Number, one(K), 1) } :- number(Number, Most), K = 1..ones, K <= Most.

% They are taken in order, so that each number is written in just one way.
:- part(Number, one(K), 1), K > 1, not part(Number, one(K-1), 1).

% Once all the ones are taken, choose any binary digits.
{ part(Number, bit(B), 2**B) } :-
    number(Number, Most), B = 0..30, 2**B <= Most - ones, part(Number, one(ones), 1).

% Together they keep under the maximum too.
:- number(Number, Most), Most > ones, #sum { N, B : part(Number, bit(B), N) } > Most - ones.

% --- Define

% A number is above 0 if it has its first one.
some(Number) :- part(Number, one(1), 1).

% A shift type is in use if somebody works it on some day.
used(Type) :- some(workers(Type, _)).

% A shift covers its periods. The remainder takes Sunday night round into Monday.
covers(Type, Day, Period\Count) :- shift(Type, Day, First, End, _), Period = First..End-1, periods(Count).

% A measure is the sum of its amounts. Each has a key of its own, or equal ones would count once.
% Shortage counts each missing worker for each slot of the period.
amount(shortage, (Period, Part), N * Slots) :- part(short(Period), Part, N), period(Period, Slots, _, _).

% Excess counts each worker too many in the same way.
amount(excess, (Period, Part), N * Slots) :- part(over(Period), Part, N), period(Period, Slots, _, _).

% Each worker on each day is one shift worked.
amount(shifts, (Type, Day, Part), N) :- part(workers(Type, Day), Part, N).

% Each shift type in use counts once.
amount(shift_types, Type, 1) :- used(Type).

% From Monday to Friday, it is a variation if a shift type is used on one day but not the next,
amount(variation, (Type, Day), 1) :- some(workers(Type, Day)), not some(workers(Type, Day+1)), Day < 4.

% or on one day but not the day before.
amount(variation, (Type, Day-1), 1) :- some(workers(Type, Day)), not some(workers(Type, Day-1)), 0 < Day, Day < 5.

% Each limit says that the sum of its terms is at most some number, which for duties is 0.
most(Limit, Most) :- limit(Limit, _, _, Most).
most(Limit, 0) :- duties(Limit, _, _).

% A limit on a measure has a term for each amount. A negative weight makes it a minimum.
term(Limit, Key, Weight * N) :- limit(Limit, Measure, Weight, _), amount(Measure, Key, N).

% A limit on duties weighs each shift worked against its paid time.
term(Limit, (Type, Day, Part), (PerShift + PerPaid * Time) * N) :-
    duties(Limit, PerShift, PerPaid), part(workers(Type, Day), Part, N), paid(Type, Time).

% Each step by which a soft limit is missed comes off its sum.
term(Limit, missed(Part), -Step * N) :- soft(Limit, Step, _, _, _), part(missed(Limit), Part, N).

% --- Test

% In each period, the workers present, plus those short, less those over, are the demand.
:- period(Period, _, Demand, _), Demand != #sum {
    N, Type, Day, Part : covers(Type, Day, Period), part(workers(Type, Day), Part, N);
    N, short, Part : part(short(Period), Part, N);
    -N, over, Part : part(over(Period), Part, N) }.

% No period is both short and over.
:- some(short(Period)), some(over(Period)).

% Each limit holds.
:- most(Limit, Most), #sum { N, Key : term(Limit, Key, N) } > Most.

% A soft limit is missed by no more steps than it needs.
:- most(Limit, Most), soft(Limit, Step, _, _, _), some(missed(Limit)),
    #sum { N, Key : term(Limit, Key, N) } <= Most - Step.

% --- Optimize

% A goal costs its price for each unit of its measure.
penalty(Priority, goal(Goal, Key), Price * N) :- goal(Goal, Measure, Price, Priority), amount(Measure, Key, N).

% A soft limit costs its price for each step that it is missed by.
penalty(Priority, limit(Limit, Part), Price * N) :- soft(Limit, _, _, Price, Priority), part(missed(Limit), Part, N).

% Every priority is reported, even one at which nothing can cost anything.
penalty(Priority, none, 0) :- level(Priority).

% The best design has the least penalties, the highest priority first.
#minimize { Cost@Priority, Key : penalty(Priority, Key, Cost) }.

% --- Show

% Only the workers on each shift are shown: the last of its ones,
#show.
#show workers(Type, Day, K) : part(workers(Type, Day), one(K), 1), not part(workers(Type, Day), one(K+1), 1).

% and any binary digits to add to that.
#show more_workers(Type, Day, N) : part(workers(Type, Day), bit(_), N).
