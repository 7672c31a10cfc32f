% A grammar of about 400 rules for a dialect of SQL: every parse of nine scripts, given as tokens.
% check: the node count of each tree
work :- sample(Tokens), script(_, Tokens, []).
check(V) :- findall(N, (sample(Tokens), script(Tree, Tokens, []), nodes(Tree, N)), V).

script([S|Ss]) --> statement(S), [semicolon], script(Ss).
script([]) --> [].

statement(S) --> query(S).
statement(insert(T, Cs, S, U, R)) -->
    [insert, into], qualified(T), opt_columns(Cs), insert_source(S), upsert(U), returning(R).
statement(update(T, A, Ss, F, W, R)) -->
    [update], qualified(T), alias(A), [set], assignments(Ss), from_clause(F), where_clause(W), returning(R).
statement(delete(T, A, W, R)) --> [delete, from], qualified(T), alias(A), where_clause(W), returning(R).
statement(merge(T, A, S, C, Ws)) -->
    [merge, into], qualified(T), alias(A), [using], table_primary(S), [on], condition(C), merge_cases(Ws).
statement(S) --> [create], creation(S).
statement(alter_table(T, Cs)) --> [alter, table], qualified(T), alterations(Cs).
statement(alter_sequence(N, Os)) --> [alter, sequence], qualified(N), sequence_options(Os).
statement(drop(K, E, N, B)) --> [drop], object_kind(K), if_exists(E), qualified(N), drop_behaviour(B).
statement(truncate(T, B)) --> [truncate, table], qualified(T), drop_behaviour(B).
statement(grant(Ps, T, Gs, O)) -->
    [grant], privileges(Ps), [on], qualified(T), [to], grantees(Gs), grant_option(O).
statement(revoke(Ps, T, Gs, B)) -->
    [revoke], privileges(Ps), [on], qualified(T), [from], grantees(Gs), drop_behaviour(B).
statement(begin(Ms)) --> [start, transaction], transaction_modes(Ms).
statement(commit) --> [commit], opt_work.
statement(rollback) --> [rollback], opt_work.
statement(rollback_to(N)) --> [rollback], opt_work, [to, savepoint, id(N)].
statement(savepoint(N)) --> [savepoint, id(N)].
statement(release(N)) --> [release, savepoint, id(N)].
statement(setting(N, E)) --> [set, id(N), equals], expression(E).
statement(explain(S)) --> [explain], statement(S).
statement(cursor(N, Q)) --> [declare, id(N), cursor, for], query(Q).
statement(fetch(D, N)) --> [fetch], fetch_direction(D), [from, id(N)].
statement(invoke(N, Es)) --> [call], qualified(N), [open], opt_expressions(Es), [close].
statement(comment(K, N, T)) --> [comment, on], object_kind(K), qualified(N), [is, text(T)].

% Queries.
query(query(W, B, O, L, K)) --> with_clause(W), set_expression(B), order_clause(O), limit_clause(L), locking(K).

with_clause(with(Ts)) --> [with], common_tables(Ts).
with_clause(recursive(Ts)) --> [with, recursive], common_tables(Ts).
with_clause(none) --> [].

common_tables([common(N, Cs, Q)|Ts]) --> [id(N)], opt_columns(Cs), [as], subquery(Q), more_common_tables(Ts).

more_common_tables(Ts) --> [comma], common_tables(Ts).
more_common_tables([]) --> [].

subquery(Q) --> [open], query(Q), [close].

set_expression(Q) --> set_term(L), set_expression_rest(L, Q).

set_expression_rest(L, Q) --> [union], quantifier(D), set_term(R), set_expression_rest(union(D, L, R), Q).
set_expression_rest(L, Q) --> [except], quantifier(D), set_term(R), set_expression_rest(except(D, L, R), Q).
set_expression_rest(Q, Q) --> [].

set_term(Q) --> set_primary(L), set_term_rest(L, Q).

set_term_rest(L, Q) --> [intersect], quantifier(D), set_primary(R), set_term_rest(intersect(D, L, R), Q).
set_term_rest(Q, Q) --> [].

set_primary(select(D, Is, F, W, G, H, Ws)) -->
    [select], quantifier(D), select_items(Is), from_clause(F), where_clause(W), group_clause(G),
    having_clause(H), window_clause(Ws).
set_primary(values(Rs)) --> [values], rows(Rs).
set_primary(whole_table(T)) --> [table], qualified(T).
set_primary(Q) --> subquery(Q).

quantifier(distinct) --> [distinct].
quantifier(all) --> [all].
quantifier(default) --> [].

rows([R|Rs]) --> [open], expressions(R), [close], more_rows(Rs).

more_rows(Rs) --> [comma], rows(Rs).
more_rows([]) --> [].

select_items([I|Is]) --> select_item(I), more_select_items(Is).

more_select_items(Is) --> [comma], select_items(Is).
more_select_items([]) --> [].

select_item(everything) --> [star].
select_item(everything_in(T)) --> [id(T), dot, star].
select_item(item(E, A)) --> expression(E), alias(A).

alias(alias(N)) --> [as, id(N)].
alias(alias(N)) --> [id(N)].
alias(none) --> [].

from_clause(Ts) --> [from], table_references(Ts).
from_clause([]) --> [].

table_references([T|Ts]) --> table_primary(L), joins(L, T), more_table_references(Ts).

more_table_references(Ts) --> [comma], table_references(Ts).
more_table_references([]) --> [].

table_primary(named(N, A, S)) --> qualified(N), alias(A), sampling(S).
table_primary(derived(Q, A)) --> subquery(Q), alias(A).
table_primary(lateral(Q, A)) --> [lateral], subquery(Q), alias(A).
table_primary(unnested(E, A)) --> [unnest, open], expression(E), [close], alias(A).

sampling(sampled(M, P)) --> [tablesample, id(M), open, int(P), close].
sampling(none) --> [].

joins(L, T) --> join_kind(K), [join], table_primary(R), join_condition(C), joins(join(K, L, R, C), T).
joins(L, T) --> [cross, join], table_primary(R), joins(cross_join(L, R), T).
joins(L, T) --> [natural], join_kind(K), [join], table_primary(R), joins(natural_join(K, L, R), T).
joins(T, T) --> [].

join_kind(inner) --> [inner].
join_kind(left) --> [left], opt_outer.
join_kind(right) --> [right], opt_outer.
join_kind(full) --> [full], opt_outer.
join_kind(inner) --> [].

opt_outer --> [outer].
opt_outer --> [].

join_condition(on(C)) --> [on], condition(C).
join_condition(using(Cs)) --> [using], columns(Cs).

where_clause(C) --> [where], condition(C).
where_clause(none) --> [].

group_clause(Gs) --> [group, by], groupings(Gs).
group_clause([]) --> [].

groupings([G|Gs]) --> grouping(G), more_groupings(Gs).

more_groupings(Gs) --> [comma], groupings(Gs).
more_groupings([]) --> [].

grouping(rollup(Es)) --> [rollup, open], expressions(Es), [close].
grouping(cube(Es)) --> [cube, open], expressions(Es), [close].
grouping(sets(Gs)) --> [grouping, sets, open], groupings(Gs), [close].
grouping(E) --> expression(E).

having_clause(C) --> [having], condition(C).
having_clause(none) --> [].

window_clause(window(N, W)) --> [window, id(N), as], window_definition(W).
window_clause(none) --> [].

window_definition(definition(P, O, F)) -->
    [open], partition_clause(P), order_clause(O), frame_clause(F), [close].

partition_clause(Es) --> [partition, by], expressions(Es).
partition_clause([]) --> [].

frame_clause(frame(U, A, B)) --> frame_unit(U), [between], frame_bound(A), [and], frame_bound(B).
frame_clause(frame(U, A, current_row)) --> frame_unit(U), frame_bound(A).
frame_clause(none) --> [].

frame_unit(rows) --> [rows].
frame_unit(range) --> [range].
frame_unit(groups) --> [groups].

frame_bound(first_row) --> [unbounded, preceding].
frame_bound(last_row) --> [unbounded, following].
frame_bound(current_row) --> [current, row].
frame_bound(preceding(N)) --> [int(N), preceding].
frame_bound(following(N)) --> [int(N), following].

order_clause(Ks) --> [order, by], sort_keys(Ks).
order_clause([]) --> [].

sort_keys([key(E, D, N)|Ks]) --> expression(E), direction(D), null_order(N), more_sort_keys(Ks).

more_sort_keys(Ks) --> [comma], sort_keys(Ks).
more_sort_keys([]) --> [].

direction(ascending) --> [asc].
direction(descending) --> [desc].
direction(ascending) --> [].

null_order(nulls_first) --> [nulls, first].
null_order(nulls_last) --> [nulls, last].
null_order(default) --> [].

limit_clause(limit(N, 0)) --> [limit, int(N)].
limit_clause(limit(N, M)) --> [limit, int(N), offset, int(M)].
limit_clause(limit(N, 0)) --> [fetch, first, int(N), rows, only].
limit_clause(none) --> [].

locking(exclusive(W)) --> [for, update], lock_wait(W).
locking(shared(W)) --> [for, share], lock_wait(W).
locking(none) --> [].

lock_wait(nowait) --> [nowait].
lock_wait(skip_locked) --> [skip, locked].
lock_wait(wait) --> [].

% Conditions.
condition(C) --> conjunction(L), condition_rest(L, C).

condition_rest(L, C) --> [or], conjunction(R), condition_rest(either(L, R), C).
condition_rest(C, C) --> [].

conjunction(C) --> negation(L), conjunction_rest(L, C).

conjunction_rest(L, C) --> [and], negation(R), conjunction_rest(both(L, R), C).
conjunction_rest(C, C) --> [].

negation(negated(C)) --> [not], negation(C).
negation(C) --> predicate(C).

predicate(exists(Q)) --> [exists], subquery(Q).
predicate(unique(Q)) --> [unique], subquery(Q).
predicate(C) --> [open], condition(C), [close].
predicate(C) --> expression(L), predicate_rest(L, C).

predicate_rest(L, comparison(O, L, R)) --> comparator(O), expression(R).
predicate_rest(L, quantified(O, K, L, Q)) --> comparator(O), some_or_all(K), subquery(Q).
predicate_rest(L, C) --> [is], identity_test(L, C).
predicate_rest(L, negated(C)) --> [is, not], identity_test(L, C).
predicate_rest(L, negated(C)) --> [not], membership(L, C).
predicate_rest(L, C) --> membership(L, C).

identity_test(L, is_null(L)) --> [null].
identity_test(L, is_true(L)) --> [true].
identity_test(L, is_false(L)) --> [false].
identity_test(L, is_unknown(L)) --> [unknown].
identity_test(L, is_distinct(L, R)) --> [distinct, from], expression(R).

membership(L, between(L, A, B)) --> [between], expression(A), [and], expression(B).
membership(L, in_query(L, Q)) --> [in], subquery(Q).
membership(L, in_list(L, Es)) --> [in, open], expressions(Es), [close].
membership(L, like(L, P, E)) --> [like], expression(P), escape(E).
membership(L, similar(L, P, E)) --> [similar, to], expression(P), escape(E).

escape(escape(T)) --> [escape, text(T)].
escape(none) --> [].

comparator(equal) --> [equals].
comparator(unequal) --> [differs].
comparator(less) --> [less].
comparator(greater) --> [greater].
comparator(at_most) --> [at_most].
comparator(at_least) --> [at_least].

some_or_all(some) --> [any].
some_or_all(some) --> [some].
some_or_all(all) --> [all].

% Expressions.
opt_expressions(Es) --> expressions(Es).
opt_expressions([]) --> [].

expressions([E|Es]) --> expression(E), more_expressions(Es).

more_expressions(Es) --> [comma], expressions(Es).
more_expressions([]) --> [].

expression(E) --> product(L), expression_rest(L, E).

expression_rest(L, E) --> [plus], product(R), expression_rest(addition(L, R), E).
expression_rest(L, E) --> [minus], product(R), expression_rest(subtraction(L, R), E).
expression_rest(L, E) --> [bars], product(R), expression_rest(concatenation(L, R), E).
expression_rest(E, E) --> [].

product(E) --> factor(L), product_rest(L, E).

product_rest(L, E) --> [star], factor(R), product_rest(multiplication(L, R), E).
product_rest(L, E) --> [slash], factor(R), product_rest(division(L, R), E).
product_rest(L, E) --> [percent], factor(R), product_rest(remainder(L, R), E).
product_rest(E, E) --> [].

factor(negative(E)) --> [minus], factor(E).
factor(E) --> [plus], factor(E).
factor(E) --> primary(P), suffix(P, E).

suffix(E, collated(E, N)) --> [collate, id(N)].
suffix(E, zoned(E, Z)) --> [at, time, zone, text(Z)].
suffix(E, E) --> [].

primary(E) --> literal(E).
primary(column(N)) --> qualified(N).
primary(function(N, Es, W)) --> [id(N), open], opt_expressions(Es), [close], over_clause(W).
primary(parameter) --> [question].
primary(E) --> [open], expression(E), [close].
primary(scalar(Q)) --> subquery(Q).
primary(count_rows(F, W)) --> [count, open, star, close], filter_clause(F), over_clause(W).
primary(aggregate(N, D, E, F, W)) -->
    aggregate_name(N), [open], quantifier(D), expression(E), [close], filter_clause(F), over_clause(W).
primary(searched_case(Ws, D)) --> [case], searched_branches(Ws), else_branch(D), [end].
primary(simple_case(E, Ws, D)) --> [case], expression(E), simple_branches(Ws), else_branch(D), [end].
primary(cast(E, T)) --> [cast, open], expression(E), [as], data_type(T), [close].
primary(coalesce(Es)) --> [coalesce, open], expressions(Es), [close].
primary(nullif(A, B)) --> [nullif, open], expression(A), [comma], expression(B), [close].
primary(extract(F, E)) --> [extract, open], time_field(F), [from], expression(E), [close].
primary(substring(E, A, N)) -->
    [substring, open], expression(E), [from], expression(A), substring_length(N), [close].
primary(position(A, B)) --> [position, open], expression(A), [in], expression(B), [close].
primary(trim(S, A, B)) --> [trim, open], trim_side(S), expression(A), [from], expression(B), [close].
primary(row(Es)) --> [row, open], expressions(Es), [close].
primary(next_value(N)) --> [next, value, for], qualified(N).

literal(number(N)) --> [int(N)].
literal(string(T)) --> [text(T)].
literal(null) --> [null].
literal(boolean(yes)) --> [true].
literal(boolean(no)) --> [false].
literal(date(T)) --> [date, text(T)].
literal(timestamp(T)) --> [timestamp, text(T)].
literal(interval(N, F)) --> [interval, int(N)], time_field(F).
literal(today) --> [current_date].
literal(now) --> [current_timestamp].
literal(user) --> [current_user].

aggregate_name(count) --> [count].
aggregate_name(sum) --> [sum].
aggregate_name(average) --> [avg].
aggregate_name(minimum) --> [min].
aggregate_name(maximum) --> [max].

filter_clause(C) --> [filter, open, where], condition(C), [close].
filter_clause(none) --> [].

over_clause(window(N)) --> [over, id(N)].
over_clause(W) --> [over], window_definition(W).
over_clause(none) --> [].

searched_branches([branch(C, E)|Bs]) -->
    [when], condition(C), [then], expression(E), more_searched_branches(Bs).

more_searched_branches(Bs) --> searched_branches(Bs).
more_searched_branches([]) --> [].

simple_branches([branch(V, E)|Bs]) --> [when], expression(V), [then], expression(E), more_simple_branches(Bs).

more_simple_branches(Bs) --> simple_branches(Bs).
more_simple_branches([]) --> [].

else_branch(E) --> [else], expression(E).
else_branch(null) --> [].

substring_length(E) --> [for], expression(E).
substring_length(none) --> [].

trim_side(leading) --> [leading].
trim_side(trailing) --> [trailing].
trim_side(both) --> [both].

time_field(year) --> [year].
time_field(month) --> [month].
time_field(day) --> [day].
time_field(hour) --> [hour].
time_field(minute) --> [minute].
time_field(second) --> [second].

qualified([N|Ns]) --> [id(N), dot], qualified(Ns).
qualified([N]) --> [id(N)].

opt_columns(Cs) --> columns(Cs).
opt_columns([]) --> [].

columns(Ns) --> [open], identifiers(Ns), [close].

identifiers([N|Ns]) --> [id(N), comma], identifiers(Ns).
identifiers([N]) --> [id(N)].

% Changes to rows.
insert_source(defaults) --> [default, values].
insert_source(Q) --> query(Q).

upsert(ignore(Cs)) --> [on, conflict], opt_columns(Cs), [do, nothing].
upsert(overwrite(Cs, Ss, W)) -->
    [on, conflict], opt_columns(Cs), [do, update, set], assignments(Ss), where_clause(W).
upsert(none) --> [].

returning(Is) --> [returning], select_items(Is).
returning([]) --> [].

assignments([S|Ss]) --> assignment(S), more_assignments(Ss).

more_assignments(Ss) --> [comma], assignments(Ss).
more_assignments([]) --> [].

assignment(reset(N)) --> [id(N), equals, default].
assignment(assign(N, E)) --> [id(N), equals], expression(E).
assignment(assign_all(Ns, Q)) --> columns(Ns), [equals], subquery(Q).

merge_cases([C|Cs]) --> [when], merge_case(C), merge_cases(Cs).
merge_cases([]) --> [].

merge_case(update(G, Ss)) --> [matched], merge_guard(G), [then, update, set], assignments(Ss).
merge_case(delete(G)) --> [matched], merge_guard(G), [then, delete].
merge_case(insert(G, Cs, Rs)) -->
    [not, matched], merge_guard(G), [then, insert], opt_columns(Cs), [values], rows(Rs).

merge_guard(C) --> [and], condition(C).
merge_guard(none) --> [].

% Definitions.
creation(create_table(P, E, N, Es)) -->
    persistence(P), [table], if_absent(E), qualified(N), [open], table_elements(Es), [close].
creation(create_table_as(P, E, N, Q)) --> persistence(P), [table], if_absent(E), qualified(N), [as], query(Q).
creation(create_view(R, N, Cs, Q, O)) -->
    or_replace(R), [view], qualified(N), opt_columns(Cs), [as], query(Q), check_option(O).
creation(create_index(U, N, T, Ks, W)) -->
    uniqueness(U), [index, id(N), on], qualified(T), [open], sort_keys(Ks), [close], where_clause(W).
creation(create_sequence(N, Os)) --> [sequence], qualified(N), sequence_options(Os).
creation(create_schema(E, N)) --> [schema], if_absent(E), [id(N)].
creation(create_domain(N, T, Cs)) --> [domain], qualified(N), [as], data_type(T), column_constraints(Cs).
creation(create_role(N)) --> [role, id(N)].
creation(create_trigger(N, M, E, T, L, G, S)) -->
    [trigger, id(N)], trigger_moment(M), trigger_event(E), [on], qualified(T), trigger_level(L),
    trigger_guard(G), statement(S).

persistence(temporary) --> [temporary].
persistence(permanent) --> [].

if_absent(if_absent) --> [if, not, exists].
if_absent(always) --> [].

if_exists(if_exists) --> [if, exists].
if_exists(always) --> [].

or_replace(replace) --> [or, replace].
or_replace(fresh) --> [].

uniqueness(unique) --> [unique].
uniqueness(plain) --> [].

check_option(checked) --> [with, check, option].
check_option(unchecked) --> [].

table_elements([E|Es]) --> table_element(E), more_table_elements(Es).

more_table_elements(Es) --> [comma], table_elements(Es).
more_table_elements([]) --> [].

table_element(C) --> column_definition(C).
table_element(constraint(N, C)) --> constraint_name(N), table_constraint(C).
table_element(like(T)) --> [like], qualified(T).

column_definition(column(N, T, Cs)) --> [id(N)], data_type(T), column_constraints(Cs).

constraint_name(N) --> [constraint, id(N)].
constraint_name(anonymous) --> [].

column_constraints([constraint(N, C)|Cs]) --> constraint_name(N), column_constraint(C), column_constraints(Cs).
column_constraints([]) --> [].

column_constraint(not_null) --> [not, null].
column_constraint(nullable) --> [null].
column_constraint(unique) --> [unique].
column_constraint(primary_key) --> [primary, key].
column_constraint(default(E)) --> [default], expression(E).
column_constraint(check(C)) --> [check, open], condition(C), [close].
column_constraint(identity) --> [generated, always, as, identity].
column_constraint(generated(E)) --> [generated, always, as, open], expression(E), [close].
column_constraint(R) --> reference(R).

table_constraint(primary_key(Cs)) --> [primary, key], columns(Cs).
table_constraint(unique(Cs)) --> [unique], columns(Cs).
table_constraint(foreign_key(Cs, R)) --> [foreign, key], columns(Cs), reference(R).
table_constraint(check(C)) --> [check, open], condition(C), [close].

reference(references(T, Cs, Rs)) --> [references], qualified(T), opt_columns(Cs), reference_rules(Rs).

reference_rules([on_delete(A)|Rs]) --> [on, delete], reference_action(A), reference_rules(Rs).
reference_rules([on_update(A)|Rs]) --> [on, update], reference_action(A), reference_rules(Rs).
reference_rules([]) --> [].

reference_action(cascade) --> [cascade].
reference_action(restrict) --> [restrict].
reference_action(set_null) --> [set, null].
reference_action(set_default) --> [set, default].
reference_action(no_action) --> [no, action].

data_type(T) --> base_type(B), array_suffix(B, T).

array_suffix(T, array(T)) --> [array].
array_suffix(T, T) --> [].

base_type(integer(16)) --> [smallint].
base_type(integer(32)) --> [integer].
base_type(integer(64)) --> [bigint].
base_type(decimal(P)) --> [decimal], precision(P).
base_type(float(32)) --> [real].
base_type(float(64)) --> [double, precision].
base_type(boolean) --> [boolean].
base_type(character(P)) --> [character], precision(P).
base_type(varying(P)) --> [character, varying], precision(P).
base_type(varying(P)) --> [varchar], precision(P).
base_type(date) --> [date].
base_type(time(Z)) --> [time], time_zone(Z).
base_type(timestamp(Z)) --> [timestamp], time_zone(Z).
base_type(interval(F)) --> [interval], time_field(F).
base_type(domain(N)) --> qualified(N).

precision(digits(N)) --> [open, int(N), close].
precision(digits(N, S)) --> [open, int(N), comma, int(S), close].
precision(default) --> [].

time_zone(zoned) --> [with, time, zone].
time_zone(local) --> [without, time, zone].
time_zone(local) --> [].

sequence_options([O|Os]) --> sequence_option(O), sequence_options(Os).
sequence_options([]) --> [].

sequence_option(start(N)) --> [start, with, int(N)].
sequence_option(increment(N)) --> [increment, by, int(N)].
sequence_option(minimum(N)) --> [minvalue, int(N)].
sequence_option(maximum(N)) --> [maxvalue, int(N)].
sequence_option(cycle) --> [cycle].
sequence_option(no_cycle) --> [no, cycle].

trigger_moment(before) --> [before].
trigger_moment(after) --> [after].
trigger_moment(instead) --> [instead, of].

trigger_event(insert) --> [insert].
trigger_event(delete) --> [delete].
trigger_event(update(Ns)) --> [update, of], identifiers(Ns).
trigger_event(update([])) --> [update].

trigger_level(row) --> [for, each, row].
trigger_level(statement) --> [for, each, statement].

trigger_guard(C) --> [when, open], condition(C), [close].
trigger_guard(none) --> [].

alterations([A|Rest]) --> alteration(A), more_alterations(Rest).

more_alterations(Rest) --> [comma], alterations(Rest).
more_alterations([]) --> [].

alteration(add_column(C)) --> [add], opt_column, column_definition(C).
alteration(add_constraint(N, C)) --> [add], constraint_name(N), table_constraint(C).
alteration(drop_column(N, B)) --> [drop], opt_column, [id(N)], drop_behaviour(B).
alteration(drop_constraint(N, B)) --> [drop, constraint, id(N)], drop_behaviour(B).
alteration(alter_column(N, C)) --> [alter], opt_column, [id(N)], column_change(C).
alteration(rename_column(A, B)) --> [rename], opt_column, [id(A), to, id(B)].
alteration(rename(N)) --> [rename, to, id(N)].

opt_column --> [column].
opt_column --> [].

column_change(default(E)) --> [set, default], expression(E).
column_change(no_default) --> [drop, default].
column_change(not_null) --> [set, not, null].
column_change(nullable) --> [drop, not, null].
column_change(retype(T)) --> [set, data, type], data_type(T).

object_kind(table) --> [table].
object_kind(view) --> [view].
object_kind(index) --> [index].
object_kind(sequence) --> [sequence].
object_kind(schema) --> [schema].
object_kind(trigger) --> [trigger].

drop_behaviour(cascade) --> [cascade].
drop_behaviour(restrict) --> [restrict].
drop_behaviour(restrict) --> [].

% Privileges, transactions and cursors.
privileges(all) --> [all, privileges].
privileges([P|Ps]) --> privilege(P), more_privileges(Ps).

more_privileges([P|Ps]) --> [comma], privilege(P), more_privileges(Ps).
more_privileges([]) --> [].

privilege(select(Cs)) --> [select], opt_columns(Cs).
privilege(insert(Cs)) --> [insert], opt_columns(Cs).
privilege(update(Cs)) --> [update], opt_columns(Cs).
privilege(delete) --> [delete].

grantees(everyone) --> [public].
grantees(Ns) --> identifiers(Ns).

grant_option(grantable) --> [with, grant, option].
grant_option(final) --> [].

transaction_modes([M|Ms]) --> transaction_mode(M), transaction_modes(Ms).
transaction_modes([]) --> [].

transaction_mode(isolation(L)) --> [isolation, level], isolation_level(L).
transaction_mode(read_only) --> [read, only].
transaction_mode(read_write) --> [read, write].

isolation_level(serializable) --> [serializable].
isolation_level(repeatable) --> [repeatable, read].
isolation_level(committed) --> [read, committed].

opt_work --> [work].
opt_work --> [].

fetch_direction(next) --> [next].
fetch_direction(prior) --> [prior].
fetch_direction(absolute(N)) --> [absolute, int(N)].

sample([
    create, table, if, not, exists, id(shop), dot, id(purchases), open, id(identifier),
    bigint, generated, always, as, identity, primary, key, comma, id(customer), integer,
    not, null, references, id(customers), open, id(identifier), close, on, delete, cascade,
    comma, id(amount), decimal, open, int(12), comma, int(2), close, default, int(0), check,
    open, id(amount), at_least, int(0), close, comma, id(placed), timestamp, with, time,
    zone, comma, constraint, id(once_only), unique, open, id(customer), comma, id(placed),
    close, close, semicolon
]).
sample([
    select, id(c), dot, id(surname), comma, count, open, star, close, as, id(purchases),
    comma, sum, open, id(p), dot, id(amount), star, open, int(100), minus, id(p), dot,
    id(discount), close, slash, int(100), close, id(revenue), from, id(customers), id(c),
    left, outer, join, id(shop), dot, id(purchases), id(p), on, id(p), dot, id(customer),
    equals, id(c), dot, id(identifier), where, open, id(c), dot, id(country), in, open,
    text(norway), comma, text(portugal), close, or, id(c), dot, id(surname), like,
    text(mac), close, and, id(p), dot, id(placed), greater, current_date, minus, interval,
    int(30), day, group, by, id(c), dot, id(surname), having, count, open, star, close,
    greater, int(2), order, by, id(revenue), desc, nulls, last, limit, int(20), offset,
    int(40), semicolon
]).
sample([
    with, recursive, id(reports), open, id(employee), comma, id(depth), close, as, open,
    select, id(identifier), comma, int(0), from, id(employees), where, id(manager), is,
    null, union, all, select, id(e), dot, id(identifier), comma, id(depth), plus, int(1),
    from, id(employees), id(e), join, id(reports), id(r), on, id(e), dot, id(manager),
    equals, id(r), dot, id(employee), close, select, id(employee), comma, id(rank), open,
    close, over, open, partition, by, id(depth), order, by, id(employee), rows, between,
    int(3), preceding, and, current, row, close, from, id(reports), semicolon
]).
sample([
    update, id(products), set, id(price), equals, case, when, id(stock), less, int(10),
    then, id(price), star, int(2), when, id(stock), between, int(10), and, int(99), then,
    id(price), else, coalesce, open, id(clearance), comma, id(price), minus, int(5), close,
    end, comma, id(reviewed), equals, default, where, not, exists, open, select, star, from,
    id(promotions), where, id(product), equals, id(products), dot, id(identifier), close,
    returning, id(identifier), comma, cast, open, id(price), as, varchar, open, int(16),
    close, close, semicolon
]).
sample([
    insert, into, id(inventory), open, id(product), comma, id(warehouse), comma,
    id(quantity), close, values, open, question, comma, text(rotterdam), comma, int(12),
    close, comma, open, question, comma, text(valencia), comma, minus, int(3), close, on,
    conflict, open, id(product), comma, id(warehouse), close, do, update, set, id(quantity),
    equals, id(inventory), dot, id(quantity), plus, id(excluded), dot, id(quantity),
    semicolon
]).
sample([
    merge, into, id(balances), id(b), using, open, select, id(account), comma, sum, open,
    id(amount), close, id(total), from, id(payments), group, by, id(account), close, id(p),
    on, id(b), dot, id(account), equals, id(p), dot, id(account), when, matched, and,
    id(total), differs, int(0), then, update, set, id(balance), equals, id(balance), plus,
    id(total), when, not, matched, then, insert, values, open, id(p), dot, id(account),
    comma, id(total), close, semicolon
]).
sample([
    alter, table, id(customers), add, column, id(telephone), character, varying, open,
    int(20), close, null, comma, alter, id(surname), set, not, null, comma, drop,
    constraint, id(known_country), restrict, semicolon
]).
sample([
    create, trigger, id(expiry), after, update, of, id(placed), on, id(shop), dot,
    id(purchases), for, each, row, when, open, extract, open, year, from, id(placed), close,
    less, int(2000), close, delete, from, id(reminders), where, id(amount), at_most, all,
    open, select, id(threshold), from, id(policies), close, semicolon
]).
sample([
    start, transaction, isolation, level, repeatable, read, read, write, semicolon, grant,
    select, comma, update, open, id(price), close, on, id(products), to, id(analysts),
    comma, id(auditors), with, grant, option, semicolon, drop, view, if, exists,
    id(bestsellers), cascade, semicolon, commit, work, semicolon
]).

nodes([], 0) :- !.
nodes([T|Ts], N) :- !, nodes(T, A), nodes(Ts, B), N is A + B.
nodes(T, N) :- T =.. [_|Ts], nodes(Ts, A), N is A + 1.

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
