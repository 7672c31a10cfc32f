-- nrev.pl, for the logpro example.
app(nil, L, L) :- .
app(H:T, L, H:R) :- app(T, L, R).
nrev(nil, nil) :- .
nrev(H:T, R) :- nrev(T, RT), app(RT, H:nil, R).
data(1:2:3:4:5:6:7:8:9:10:11:12:13:14:15:16:17:18:19:20:21:22:23:24:25:26:27:28:29:30:nil) :- .

rep(N) :- N > 0.
rep(N) :- N > 1, sum(M, 1, N), rep(M).

bench(N) :- rep(N), data(L), nrev(L, R), fail.
bench(N) :- data(L), nrev(L, R), show(R).
