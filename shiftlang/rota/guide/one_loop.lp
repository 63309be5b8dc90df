% The guide's integer program, and what HiGHS cannot say: that each flow is one loop.
%
%   variable(Variable, Low, High)      a whole number
%   term(Row, Variable, Weight)        a row adds up weighted variables
%   at_most(Row, Bound)                a minimum is a maximum on a second, negated row
%   arc(Variable, Flow, From, To)      the variable is the flow from one node to another

#defined term/3. #defined at_most/2.

% A variable is written in steps above its least value, so that one step leads to the next.
{ step(Variable, 1..High-Low) } :- variable(Variable, Low, High).
:- step(Variable, Step), Step > 1, not step(Variable, Step-1).

% The bounds already allow for the least values.
:- at_most(Row, Bound), #sum { Weight, Variable, Step : term(Row, Variable, Weight), step(Variable, Step) } > Bound.

% The first node that a flow uses reaches all the others.
used(Flow, From, To) :- arc(Variable, Flow, From, To), step(Variable, 1).
node(Flow, 0..From) :- arc(_, Flow, From, _).
after_first(Flow, Node+1) :- used(Flow, Node, _).
after_first(Flow, Node+1) :- after_first(Flow, Node), node(Flow, Node).
reached(Flow, Node) :- used(Flow, Node, _), not after_first(Flow, Node).
reached(Flow, To) :- reached(Flow, From), used(Flow, From, To).
:- used(Flow, Node, _), not reached(Flow, Node).

#show step/2.
