% Access rules over names and paths: lookups by atom, prefix and suffix tests, and an audit
% line built for each access that is granted. check: the number of lines and their total length
work :- audit(_).
check([Count, Length]) :- findall(Line, audit(Line), Lines), measure(Lines, 0, Count, 0, Length).

audit(Line) :-
    user(Email, Team), file(Path), action(Action), once(may(Email, Team, Action, Path)),
    atom_concat(Email, ' may ', A), atom_concat(A, Action, B),
    atom_concat(B, ' ', C), atom_concat(C, Path, Line).

may(Email, Team, Action, Path) :-
    within(Team, Group), grant(Group, Action, Prefix), starts_with(Path, Prefix),
    \+ denied(Email, Path).

denied(Email, Path) :- secret(Suffix), ends_with(Path, Suffix), \+ ends_with(Email, '@example.com').

within(Team, Team).
within(Team, Group) :- part_of(Team, Parent), within(Parent, Group).

starts_with(Text, Prefix) :- sub_atom(Text, 0, _, _, Prefix).
ends_with(Text, Suffix) :- sub_atom(Text, _, _, 0, Suffix).

action(read).
action(write).

secret('.pem').
secret('.env').

user('amara.okafor@example.com', 'platform-storage').
user('bjorn.lindqvist@example.com', 'platform-network').
user('chen.wei@example.com', 'product-checkout').
user('dolores.marquez@example.org', 'product-checkout').
user('emeka.nwosu@example.com', 'accounts-payable').
user('farah.haddad@example.net', 'platform-storage').
user('goran.petrovic@example.com', 'security').
user('hana.kobayashi@example.org', 'accounts-payable').

part_of('platform-storage', 'platform').
part_of('platform-network', 'platform').
part_of('product-checkout', 'product').
part_of('platform', 'engineering').
part_of('product', 'engineering').
part_of('security', 'engineering').
part_of('accounts-payable', 'finance').
part_of('engineering', 'everyone').
part_of('finance', 'everyone').

grant('everyone', read, '/handbook/').
grant('engineering', read, '/source/').
grant('platform', read, '/deploy/').
grant('platform', write, '/deploy/staging/').
grant('platform-storage', write, '/source/storage/').
grant('platform-network', write, '/source/network/').
grant('product-checkout', write, '/source/checkout/').
grant('security', read, '/').
grant('security', write, '/deploy/production/').
grant('finance', read, '/ledger/').
grant('accounts-payable', write, '/ledger/invoices/').

file('/handbook/onboarding/first-week.md').
file('/handbook/travel-policy.md').
file('/source/storage/compaction.rs').
file('/source/storage/tests/local.env').
file('/source/network/load_balancer.rs').
file('/source/checkout/basket.rs').
file('/deploy/staging/services.yaml').
file('/deploy/staging/certificate.pem').
file('/deploy/production/services.yaml').
file('/deploy/production/database.env').
file('/ledger/invoices/march.csv').
file('/ledger/payroll/march.csv').

measure([], Count, Count, Length, Length).
measure([Line|Lines], C0, Count, L0, Length) :-
    atom_length(Line, N), C is C0 + 1, L is L0 + N, measure(Lines, C, Count, L, Length).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
