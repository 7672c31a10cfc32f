% A join over ground clauses: each order that one supplier delivers over a tenth cheaper than another.
% check: the number of such pairs, and the sum of the savings
work :- saving(_, _, _, _, _).
check([N, Total]) :- findall(S, saving(_, _, _, _, S), Ss), length(Ss, N), total(Ss, Total).

saving(Customer, Item, Cheaper, Dearer, Amount) :-
    order(Customer, Item, Quantity),
    quotation(Customer, Item, Quantity, Cheaper, Low),
    quotation(Customer, Item, Quantity, Dearer, High),
    Cheaper \== Dearer, Low * 10 < High * 9, Amount is High - Low.

quotation(Buyer, Item, Quantity, Seller, Cost) :-
    offer(Seller, Item, Price), supplier(Seller, Origin), port(Origin, From),
    customer(Buyer, Destination), port(Destination, To),
    freight(From, To, Rate), part(Item, Weight),
    Cost is Quantity * Price + Quantity * Weight * Rate // 10.

supplier(northwind, rotterdam).
supplier(ironworks, hamburg).
supplier(castellan, valencia).
supplier(brightline, gothenburg).
supplier(meridian, marseille).
supplier(oakfield, hamburg).
supplier(vanguard, trieste).
supplier(tessellate, rotterdam).

customer(aldgate_motors, rotterdam).
customer(baltic_marine, gothenburg).
customer(corsair_cycles, marseille).
customer(delta_tractors, trieste).

port(gothenburg, north_sea).
port(hamburg, north_sea).
port(marseille, mediterranean).
port(rotterdam, north_sea).
port(trieste, adriatic).
port(valencia, mediterranean).

freight(adriatic, adriatic, 4).
freight(adriatic, mediterranean, 11).
freight(adriatic, north_sea, 31).
freight(mediterranean, adriatic, 12).
freight(mediterranean, mediterranean, 6).
freight(mediterranean, north_sea, 24).
freight(north_sea, adriatic, 29).
freight(north_sea, mediterranean, 22).
freight(north_sea, north_sea, 5).

part(bearing, 2).
part(crankshaft, 18).
part(flywheel, 12).
part(gasket, 1).
part(manifold, 9).
part(piston, 3).
part(radiator, 14).
part(sprocket, 4).

offer(northwind, crankshaft, 208).
offer(northwind, gasket, 53).
offer(northwind, manifold, 125).
offer(northwind, radiator, 185).
offer(ironworks, bearing, 41).
offer(ironworks, crankshaft, 220).
offer(ironworks, gasket, 29).
offer(ironworks, manifold, 107).
offer(castellan, gasket, 40).
offer(castellan, manifold, 135).
offer(castellan, radiator, 200).
offer(castellan, sprocket, 54).
offer(brightline, crankshaft, 209).
offer(brightline, gasket, 62).
offer(brightline, manifold, 95).
offer(brightline, piston, 77).
offer(meridian, bearing, 44).
offer(meridian, crankshaft, 234).
offer(meridian, manifold, 96).
offer(meridian, sprocket, 97).
offer(oakfield, gasket, 60).
offer(oakfield, manifold, 145).
offer(oakfield, radiator, 172).
offer(oakfield, sprocket, 70).
offer(vanguard, bearing, 27).
offer(vanguard, crankshaft, 193).
offer(vanguard, flywheel, 156).
offer(vanguard, sprocket, 58).
offer(tessellate, flywheel, 151).
offer(tessellate, gasket, 47).
offer(tessellate, manifold, 148).
offer(tessellate, piston, 59).

order(aldgate_motors, manifold, 140).
order(aldgate_motors, piston, 195).
order(aldgate_motors, radiator, 80).
order(baltic_marine, bearing, 95).
order(baltic_marine, piston, 200).
order(baltic_marine, sprocket, 60).
order(corsair_cycles, manifold, 190).
order(corsair_cycles, piston, 40).
order(corsair_cycles, radiator, 75).
order(delta_tractors, bearing, 30).
order(delta_tractors, flywheel, 160).
order(delta_tractors, manifold, 160).

total([], 0).
total([S|Ss], Total) :- total(Ss, Rest), Total is S + Rest.

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
