//! A grammar of about 400 rules for a dialect of SQL: every parse of nine scripts, given as tokens.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::{rep, sizes};

logic! {
    pub rel work();
    work() :- sample(tokens), script(_, tokens, []);

    grammar script(tree) over Term;
    script([s, ..ss]) --> statement(s), ['semicolon], script(ss);
    script([]) --> [];

    grammar statement(tree) over Term;
    statement(s) --> query(s);
    statement('insert(t, cs, s, u, r)) -->
        ['insert, 'into], qualified(t), opt_columns(cs), insert_source(s), upsert(u), returning(r);
    statement('update(t, a, ss, f, w, r)) -->
        ['update], qualified(t), alias(a), ['set], assignments(ss), from_clause(f), where_clause(w), returning(r);
    statement('delete(t, a, w, r)) --> ['delete, 'from], qualified(t), alias(a), where_clause(w), returning(r);
    statement('merge(t, a, s, c, ws)) -->
        ['merge, 'into], qualified(t), alias(a), ['using], table_primary(s), ['on], condition(c), merge_cases(ws);
    statement(s) --> ['create], creation(s);
    statement('alter_table(t, cs)) --> ['alter, 'table], qualified(t), alterations(cs);
    statement('alter_sequence(n, os)) --> ['alter, 'sequence], qualified(n), sequence_options(os);
    statement('drop(k, e, n, b)) --> ['drop], object_kind(k), if_exists(e), qualified(n), drop_behaviour(b);
    statement('truncate(t, b)) --> ['truncate, 'table], qualified(t), drop_behaviour(b);
    statement('grant(ps, t, gs, o)) -->
        ['grant], privileges(ps), ['on], qualified(t), ['to], grantees(gs), grant_option(o);
    statement('revoke(ps, t, gs, b)) -->
        ['revoke], privileges(ps), ['on], qualified(t), ['from], grantees(gs), drop_behaviour(b);
    statement('begin(ms)) --> ['start, 'transaction], transaction_modes(ms);
    statement('commit) --> ['commit], opt_work();
    statement('rollback) --> ['rollback], opt_work();
    statement('rollback_to(n)) --> ['rollback], opt_work(), ['to, 'savepoint, 'id(n)];
    statement('savepoint(n)) --> ['savepoint, 'id(n)];
    statement('release(n)) --> ['release, 'savepoint, 'id(n)];
    statement('setting(n, e)) --> ['set, 'id(n), 'equals], expression(e);
    statement('explain(s)) --> ['explain], statement(s);
    statement('cursor(n, q)) --> ['declare, 'id(n), 'cursor, 'for], query(q);
    statement('fetch(d, n)) --> ['fetch], fetch_direction(d), ['from, 'id(n)];
    statement('invoke(n, es)) --> ['call], qualified(n), ['open], opt_expressions(es), ['close];
    statement('comment(k, n, t)) --> ['comment, 'on], object_kind(k), qualified(n), ['is, 'text(t)];

    // Queries.
    grammar query(tree) over Term;
    query('query(w, b, o, l, k)) --> with_clause(w), set_expression(b), order_clause(o), limit_clause(l), locking(k);

    grammar with_clause(tree) over Term;
    with_clause('with(ts)) --> ['with], common_tables(ts);
    with_clause('recursive(ts)) --> ['with, 'recursive], common_tables(ts);
    with_clause('none) --> [];

    grammar common_tables(tree) over Term;
    common_tables(['common(n, cs, q), ..ts]) --> ['id(n)], opt_columns(cs), ['as], subquery(q), more_common_tables(ts);

    grammar more_common_tables(tree) over Term;
    more_common_tables(ts) --> ['comma], common_tables(ts);
    more_common_tables([]) --> [];

    grammar subquery(tree) over Term;
    subquery(q) --> ['open], query(q), ['close];

    grammar set_expression(tree) over Term;
    set_expression(q) --> set_term(l), set_expression_rest(l, q);

    grammar set_expression_rest(left, tree) over Term;
    set_expression_rest(l, q) --> ['union], quantifier(d), set_term(r), set_expression_rest('union(d, l, r), q);
    set_expression_rest(l, q) --> ['except], quantifier(d), set_term(r), set_expression_rest('except(d, l, r), q);
    set_expression_rest(q, q) --> [];

    grammar set_term(tree) over Term;
    set_term(q) --> set_primary(l), set_term_rest(l, q);

    grammar set_term_rest(left, tree) over Term;
    set_term_rest(l, q) --> ['intersect], quantifier(d), set_primary(r), set_term_rest('intersect(d, l, r), q);
    set_term_rest(q, q) --> [];

    grammar set_primary(tree) over Term;
    set_primary('select(d, is, f, w, g, h, ws)) -->
        ['select], quantifier(d), select_items(is), from_clause(f), where_clause(w), group_clause(g),
        having_clause(h), window_clause(ws);
    set_primary('values(rs)) --> ['values], rows(rs);
    set_primary('whole_table(t)) --> ['table], qualified(t);
    set_primary(q) --> subquery(q);

    grammar quantifier(tree) over Term;
    quantifier('distinct) --> ['distinct];
    quantifier('all) --> ['all];
    quantifier('default) --> [];

    grammar rows(tree) over Term;
    rows([r, ..rs]) --> ['open], expressions(r), ['close], more_rows(rs);

    grammar more_rows(tree) over Term;
    more_rows(rs) --> ['comma], rows(rs);
    more_rows([]) --> [];

    grammar select_items(tree) over Term;
    select_items([i, ..is]) --> select_item(i), more_select_items(is);

    grammar more_select_items(tree) over Term;
    more_select_items(is) --> ['comma], select_items(is);
    more_select_items([]) --> [];

    grammar select_item(tree) over Term;
    select_item('everything) --> ['star];
    select_item('everything_in(t)) --> ['id(t), 'dot, 'star];
    select_item('item(e, a)) --> expression(e), alias(a);

    grammar alias(tree) over Term;
    alias('alias(n)) --> ['as, 'id(n)];
    alias('alias(n)) --> ['id(n)];
    alias('none) --> [];

    grammar from_clause(tree) over Term;
    from_clause(ts) --> ['from], table_references(ts);
    from_clause([]) --> [];

    grammar table_references(tree) over Term;
    table_references([t, ..ts]) --> table_primary(l), joins(l, t), more_table_references(ts);

    grammar more_table_references(tree) over Term;
    more_table_references(ts) --> ['comma], table_references(ts);
    more_table_references([]) --> [];

    grammar table_primary(tree) over Term;
    table_primary('named(n, a, s)) --> qualified(n), alias(a), sampling(s);
    table_primary('derived(q, a)) --> subquery(q), alias(a);
    table_primary('lateral(q, a)) --> ['lateral], subquery(q), alias(a);
    table_primary('unnested(e, a)) --> ['unnest, 'open], expression(e), ['close], alias(a);

    grammar sampling(tree) over Term;
    sampling('sampled(m, p)) --> ['tablesample, 'id(m), 'open, 'int(p), 'close];
    sampling('none) --> [];

    grammar joins(left, tree) over Term;
    joins(l, t) --> join_kind(k), ['join], table_primary(r), join_condition(c), joins('join(k, l, r, c), t);
    joins(l, t) --> ['cross, 'join], table_primary(r), joins('cross_join(l, r), t);
    joins(l, t) --> ['natural], join_kind(k), ['join], table_primary(r), joins('natural_join(k, l, r), t);
    joins(t, t) --> [];

    grammar join_kind(tree) over Term;
    join_kind('inner) --> ['inner];
    join_kind('left) --> ['left], opt_outer();
    join_kind('right) --> ['right], opt_outer();
    join_kind('full) --> ['full], opt_outer();
    join_kind('inner) --> [];

    grammar opt_outer() over Term;
    opt_outer() --> ['outer];
    opt_outer() --> [];

    grammar join_condition(tree) over Term;
    join_condition('on(c)) --> ['on], condition(c);
    join_condition('using(cs)) --> ['using], columns(cs);

    grammar where_clause(tree) over Term;
    where_clause(c) --> ['where], condition(c);
    where_clause('none) --> [];

    grammar group_clause(tree) over Term;
    group_clause(gs) --> ['group, 'by], groupings(gs);
    group_clause([]) --> [];

    grammar groupings(tree) over Term;
    groupings([g, ..gs]) --> grouping(g), more_groupings(gs);

    grammar more_groupings(tree) over Term;
    more_groupings(gs) --> ['comma], groupings(gs);
    more_groupings([]) --> [];

    grammar grouping(tree) over Term;
    grouping('rollup(es)) --> ['rollup, 'open], expressions(es), ['close];
    grouping('cube(es)) --> ['cube, 'open], expressions(es), ['close];
    grouping('sets(gs)) --> ['grouping, 'sets, 'open], groupings(gs), ['close];
    grouping(e) --> expression(e);

    grammar having_clause(tree) over Term;
    having_clause(c) --> ['having], condition(c);
    having_clause('none) --> [];

    grammar window_clause(tree) over Term;
    window_clause('window(n, w)) --> ['window, 'id(n), 'as], window_definition(w);
    window_clause('none) --> [];

    grammar window_definition(tree) over Term;
    window_definition('definition(p, o, f)) -->
        ['open], partition_clause(p), order_clause(o), frame_clause(f), ['close];

    grammar partition_clause(tree) over Term;
    partition_clause(es) --> ['partition, 'by], expressions(es);
    partition_clause([]) --> [];

    grammar frame_clause(tree) over Term;
    frame_clause('frame(u, a, b)) --> frame_unit(u), ['between], frame_bound(a), ['and], frame_bound(b);
    frame_clause('frame(u, a, 'current_row)) --> frame_unit(u), frame_bound(a);
    frame_clause('none) --> [];

    grammar frame_unit(tree) over Term;
    frame_unit('rows) --> ['rows];
    frame_unit('range) --> ['range];
    frame_unit('groups) --> ['groups];

    grammar frame_bound(tree) over Term;
    frame_bound('first_row) --> ['unbounded, 'preceding];
    frame_bound('last_row) --> ['unbounded, 'following];
    frame_bound('current_row) --> ['current, 'row];
    frame_bound('preceding(n)) --> ['int(n), 'preceding];
    frame_bound('following(n)) --> ['int(n), 'following];

    grammar order_clause(tree) over Term;
    order_clause(ks) --> ['order, 'by], sort_keys(ks);
    order_clause([]) --> [];

    grammar sort_keys(tree) over Term;
    sort_keys(['key(e, d, n), ..ks]) --> expression(e), direction(d), null_order(n), more_sort_keys(ks);

    grammar more_sort_keys(tree) over Term;
    more_sort_keys(ks) --> ['comma], sort_keys(ks);
    more_sort_keys([]) --> [];

    grammar direction(tree) over Term;
    direction('ascending) --> ['asc];
    direction('descending) --> ['desc];
    direction('ascending) --> [];

    grammar null_order(tree) over Term;
    null_order('nulls_first) --> ['nulls, 'first];
    null_order('nulls_last) --> ['nulls, 'last];
    null_order('default) --> [];

    grammar limit_clause(tree) over Term;
    limit_clause('limit(n, 0)) --> ['limit, 'int(n)];
    limit_clause('limit(n, m)) --> ['limit, 'int(n), 'offset, 'int(m)];
    limit_clause('limit(n, 0)) --> ['fetch, 'first, 'int(n), 'rows, 'only];
    limit_clause('none) --> [];

    grammar locking(tree) over Term;
    locking('exclusive(w)) --> ['for, 'update], lock_wait(w);
    locking('shared(w)) --> ['for, 'share], lock_wait(w);
    locking('none) --> [];

    grammar lock_wait(tree) over Term;
    lock_wait('nowait) --> ['nowait];
    lock_wait('skip_locked) --> ['skip, 'locked];
    lock_wait('wait) --> [];

    // Conditions.
    grammar condition(tree) over Term;
    condition(c) --> conjunction(l), condition_rest(l, c);

    grammar condition_rest(left, tree) over Term;
    condition_rest(l, c) --> ['or], conjunction(r), condition_rest('either(l, r), c);
    condition_rest(c, c) --> [];

    grammar conjunction(tree) over Term;
    conjunction(c) --> negation(l), conjunction_rest(l, c);

    grammar conjunction_rest(left, tree) over Term;
    conjunction_rest(l, c) --> ['and], negation(r), conjunction_rest('both(l, r), c);
    conjunction_rest(c, c) --> [];

    grammar negation(tree) over Term;
    negation('negated(c)) --> ['not], negation(c);
    negation(c) --> predicate(c);

    grammar predicate(tree) over Term;
    predicate('exists(q)) --> ['exists], subquery(q);
    predicate('unique(q)) --> ['unique], subquery(q);
    predicate(c) --> ['open], condition(c), ['close];
    predicate(c) --> expression(l), predicate_rest(l, c);

    grammar predicate_rest(left, tree) over Term;
    predicate_rest(l, 'comparison(o, l, r)) --> comparator(o), expression(r);
    predicate_rest(l, 'quantified(o, k, l, q)) --> comparator(o), some_or_all(k), subquery(q);
    predicate_rest(l, c) --> ['is], identity_test(l, c);
    predicate_rest(l, 'negated(c)) --> ['is, 'not], identity_test(l, c);
    predicate_rest(l, 'negated(c)) --> ['not], membership(l, c);
    predicate_rest(l, c) --> membership(l, c);

    grammar identity_test(left, tree) over Term;
    identity_test(l, 'is_null(l)) --> ['null];
    identity_test(l, 'is_true(l)) --> ['true];
    identity_test(l, 'is_false(l)) --> ['false];
    identity_test(l, 'is_unknown(l)) --> ['unknown];
    identity_test(l, 'is_distinct(l, r)) --> ['distinct, 'from], expression(r);

    grammar membership(left, tree) over Term;
    membership(l, 'between(l, a, b)) --> ['between], expression(a), ['and], expression(b);
    membership(l, 'in_query(l, q)) --> ['in], subquery(q);
    membership(l, 'in_list(l, es)) --> ['in, 'open], expressions(es), ['close];
    membership(l, 'like(l, p, e)) --> ['like], expression(p), escape(e);
    membership(l, 'similar(l, p, e)) --> ['similar, 'to], expression(p), escape(e);

    grammar escape(tree) over Term;
    escape('escape(t)) --> ['escape, 'text(t)];
    escape('none) --> [];

    grammar comparator(tree) over Term;
    comparator('equal) --> ['equals];
    comparator('unequal) --> ['differs];
    comparator('less) --> ['less];
    comparator('greater) --> ['greater];
    comparator('at_most) --> ['at_most];
    comparator('at_least) --> ['at_least];

    grammar some_or_all(tree) over Term;
    some_or_all('some) --> ['any];
    some_or_all('some) --> ['some];
    some_or_all('all) --> ['all];

    // Expressions.
    grammar opt_expressions(tree) over Term;
    opt_expressions(es) --> expressions(es);
    opt_expressions([]) --> [];

    grammar expressions(tree) over Term;
    expressions([e, ..es]) --> expression(e), more_expressions(es);

    grammar more_expressions(tree) over Term;
    more_expressions(es) --> ['comma], expressions(es);
    more_expressions([]) --> [];

    grammar expression(tree) over Term;
    expression(e) --> product(l), expression_rest(l, e);

    grammar expression_rest(left, tree) over Term;
    expression_rest(l, e) --> ['plus], product(r), expression_rest('addition(l, r), e);
    expression_rest(l, e) --> ['minus], product(r), expression_rest('subtraction(l, r), e);
    expression_rest(l, e) --> ['bars], product(r), expression_rest('concatenation(l, r), e);
    expression_rest(e, e) --> [];

    grammar product(tree) over Term;
    product(e) --> factor(l), product_rest(l, e);

    grammar product_rest(left, tree) over Term;
    product_rest(l, e) --> ['star], factor(r), product_rest('multiplication(l, r), e);
    product_rest(l, e) --> ['slash], factor(r), product_rest('division(l, r), e);
    product_rest(l, e) --> ['percent], factor(r), product_rest('remainder(l, r), e);
    product_rest(e, e) --> [];

    grammar factor(tree) over Term;
    factor('negative(e)) --> ['minus], factor(e);
    factor(e) --> ['plus], factor(e);
    factor(e) --> primary(p), suffix(p, e);

    grammar suffix(left, tree) over Term;
    suffix(e, 'collated(e, n)) --> ['collate, 'id(n)];
    suffix(e, 'zoned(e, z)) --> ['at, 'time, 'zone, 'text(z)];
    suffix(e, e) --> [];

    grammar primary(tree) over Term;
    primary(e) --> literal(e);
    primary('column(n)) --> qualified(n);
    primary('function(n, es, w)) --> ['id(n), 'open], opt_expressions(es), ['close], over_clause(w);
    primary('parameter) --> ['question];
    primary(e) --> ['open], expression(e), ['close];
    primary('scalar(q)) --> subquery(q);
    primary('count_rows(f, w)) --> ['count, 'open, 'star, 'close], filter_clause(f), over_clause(w);
    primary('aggregate(n, d, e, f, w)) -->
        aggregate_name(n), ['open], quantifier(d), expression(e), ['close], filter_clause(f), over_clause(w);
    primary('searched_case(ws, d)) --> ['case], searched_branches(ws), else_branch(d), ['end];
    primary('simple_case(e, ws, d)) --> ['case], expression(e), simple_branches(ws), else_branch(d), ['end];
    primary('cast(e, t)) --> ['cast, 'open], expression(e), ['as], data_type(t), ['close];
    primary('coalesce(es)) --> ['coalesce, 'open], expressions(es), ['close];
    primary('nullif(a, b)) --> ['nullif, 'open], expression(a), ['comma], expression(b), ['close];
    primary('extract(f, e)) --> ['extract, 'open], time_field(f), ['from], expression(e), ['close];
    primary('substring(e, a, n)) -->
        ['substring, 'open], expression(e), ['from], expression(a), substring_length(n), ['close];
    primary('position(a, b)) --> ['position, 'open], expression(a), ['in], expression(b), ['close];
    primary('trim(s, a, b)) --> ['trim, 'open], trim_side(s), expression(a), ['from], expression(b), ['close];
    primary('row(es)) --> ['row, 'open], expressions(es), ['close];
    primary('next_value(n)) --> ['next, 'value, 'for], qualified(n);

    grammar literal(tree) over Term;
    literal('number(n)) --> ['int(n)];
    literal('string(t)) --> ['text(t)];
    literal('null) --> ['null];
    literal('boolean('yes)) --> ['true];
    literal('boolean('no)) --> ['false];
    literal('date(t)) --> ['date, 'text(t)];
    literal('timestamp(t)) --> ['timestamp, 'text(t)];
    literal('interval(n, f)) --> ['interval, 'int(n)], time_field(f);
    literal('today) --> ['current_date];
    literal('now) --> ['current_timestamp];
    literal('user) --> ['current_user];

    grammar aggregate_name(tree) over Term;
    aggregate_name('count) --> ['count];
    aggregate_name('sum) --> ['sum];
    aggregate_name('average) --> ['avg];
    aggregate_name('minimum) --> ['min];
    aggregate_name('maximum) --> ['max];

    grammar filter_clause(tree) over Term;
    filter_clause(c) --> ['filter, 'open, 'where], condition(c), ['close];
    filter_clause('none) --> [];

    grammar over_clause(tree) over Term;
    over_clause('window(n)) --> ['over, 'id(n)];
    over_clause(w) --> ['over], window_definition(w);
    over_clause('none) --> [];

    grammar searched_branches(tree) over Term;
    searched_branches(['branch(c, e), ..bs]) -->
        ['when], condition(c), ['then], expression(e), more_searched_branches(bs);

    grammar more_searched_branches(tree) over Term;
    more_searched_branches(bs) --> searched_branches(bs);
    more_searched_branches([]) --> [];

    grammar simple_branches(tree) over Term;
    simple_branches(['branch(v, e), ..bs]) --> ['when], expression(v), ['then], expression(e), more_simple_branches(bs);

    grammar more_simple_branches(tree) over Term;
    more_simple_branches(bs) --> simple_branches(bs);
    more_simple_branches([]) --> [];

    grammar else_branch(tree) over Term;
    else_branch(e) --> ['else], expression(e);
    else_branch('null) --> [];

    grammar substring_length(tree) over Term;
    substring_length(e) --> ['for], expression(e);
    substring_length('none) --> [];

    grammar trim_side(tree) over Term;
    trim_side('leading) --> ['leading];
    trim_side('trailing) --> ['trailing];
    trim_side('both) --> ['both];

    grammar time_field(tree) over Term;
    time_field('year) --> ['year];
    time_field('month) --> ['month];
    time_field('day) --> ['day];
    time_field('hour) --> ['hour];
    time_field('minute) --> ['minute];
    time_field('second) --> ['second];

    grammar qualified(tree) over Term;
    qualified([n, ..ns]) --> ['id(n), 'dot], qualified(ns);
    qualified([n]) --> ['id(n)];

    grammar opt_columns(tree) over Term;
    opt_columns(cs) --> columns(cs);
    opt_columns([]) --> [];

    grammar columns(tree) over Term;
    columns(ns) --> ['open], identifiers(ns), ['close];

    grammar identifiers(tree) over Term;
    identifiers([n, ..ns]) --> ['id(n), 'comma], identifiers(ns);
    identifiers([n]) --> ['id(n)];

    // Changes to rows.
    grammar insert_source(tree) over Term;
    insert_source('defaults) --> ['default, 'values];
    insert_source(q) --> query(q);

    grammar upsert(tree) over Term;
    upsert('ignore(cs)) --> ['on, 'conflict], opt_columns(cs), ['do, 'nothing];
    upsert('overwrite(cs, ss, w)) -->
        ['on, 'conflict], opt_columns(cs), ['do, 'update, 'set], assignments(ss), where_clause(w);
    upsert('none) --> [];

    grammar returning(tree) over Term;
    returning(is) --> ['returning], select_items(is);
    returning([]) --> [];

    grammar assignments(tree) over Term;
    assignments([s, ..ss]) --> assignment(s), more_assignments(ss);

    grammar more_assignments(tree) over Term;
    more_assignments(ss) --> ['comma], assignments(ss);
    more_assignments([]) --> [];

    grammar assignment(tree) over Term;
    assignment('reset(n)) --> ['id(n), 'equals, 'default];
    assignment('assign(n, e)) --> ['id(n), 'equals], expression(e);
    assignment('assign_all(ns, q)) --> columns(ns), ['equals], subquery(q);

    grammar merge_cases(tree) over Term;
    merge_cases([c, ..cs]) --> ['when], merge_case(c), merge_cases(cs);
    merge_cases([]) --> [];

    grammar merge_case(tree) over Term;
    merge_case('update(g, ss)) --> ['matched], merge_guard(g), ['then, 'update, 'set], assignments(ss);
    merge_case('delete(g)) --> ['matched], merge_guard(g), ['then, 'delete];
    merge_case('insert(g, cs, rs)) -->
        ['not, 'matched], merge_guard(g), ['then, 'insert], opt_columns(cs), ['values], rows(rs);

    grammar merge_guard(tree) over Term;
    merge_guard(c) --> ['and], condition(c);
    merge_guard('none) --> [];

    // Definitions.
    grammar creation(tree) over Term;
    creation('create_table(p, e, n, es)) -->
        persistence(p), ['table], if_absent(e), qualified(n), ['open], table_elements(es), ['close];
    creation('create_table_as(p, e, n, q)) --> persistence(p), ['table], if_absent(e), qualified(n), ['as], query(q);
    creation('create_view(r, n, cs, q, o)) -->
        or_replace(r), ['view], qualified(n), opt_columns(cs), ['as], query(q), check_option(o);
    creation('create_index(u, n, t, ks, w)) -->
        uniqueness(u), ['index, 'id(n), 'on], qualified(t), ['open], sort_keys(ks), ['close], where_clause(w);
    creation('create_sequence(n, os)) --> ['sequence], qualified(n), sequence_options(os);
    creation('create_schema(e, n)) --> ['schema], if_absent(e), ['id(n)];
    creation('create_domain(n, t, cs)) --> ['domain], qualified(n), ['as], data_type(t), column_constraints(cs);
    creation('create_role(n)) --> ['role, 'id(n)];
    creation('create_trigger(n, m, e, t, l, g, s)) -->
        ['trigger, 'id(n)], trigger_moment(m), trigger_event(e), ['on], qualified(t), trigger_level(l),
        trigger_guard(g), statement(s);

    grammar persistence(tree) over Term;
    persistence('temporary) --> ['temporary];
    persistence('permanent) --> [];

    grammar if_absent(tree) over Term;
    if_absent('if_absent) --> ['if, 'not, 'exists];
    if_absent('always) --> [];

    grammar if_exists(tree) over Term;
    if_exists('if_exists) --> ['if, 'exists];
    if_exists('always) --> [];

    grammar or_replace(tree) over Term;
    or_replace('replace) --> ['or, 'replace];
    or_replace('fresh) --> [];

    grammar uniqueness(tree) over Term;
    uniqueness('unique) --> ['unique];
    uniqueness('plain) --> [];

    grammar check_option(tree) over Term;
    check_option('checked) --> ['with, 'check, 'option];
    check_option('unchecked) --> [];

    grammar table_elements(tree) over Term;
    table_elements([e, ..es]) --> table_element(e), more_table_elements(es);

    grammar more_table_elements(tree) over Term;
    more_table_elements(es) --> ['comma], table_elements(es);
    more_table_elements([]) --> [];

    grammar table_element(tree) over Term;
    table_element(c) --> column_definition(c);
    table_element('constraint(n, c)) --> constraint_name(n), table_constraint(c);
    table_element('like(t)) --> ['like], qualified(t);

    grammar column_definition(tree) over Term;
    column_definition('column(n, t, cs)) --> ['id(n)], data_type(t), column_constraints(cs);

    grammar constraint_name(tree) over Term;
    constraint_name(n) --> ['constraint, 'id(n)];
    constraint_name('anonymous) --> [];

    grammar column_constraints(tree) over Term;
    column_constraints(['constraint(n, c), ..cs]) --> constraint_name(n), column_constraint(c), column_constraints(cs);
    column_constraints([]) --> [];

    grammar column_constraint(tree) over Term;
    column_constraint('not_null) --> ['not, 'null];
    column_constraint('nullable) --> ['null];
    column_constraint('unique) --> ['unique];
    column_constraint('primary_key) --> ['primary, 'key];
    column_constraint('default(e)) --> ['default], expression(e);
    column_constraint('check(c)) --> ['check, 'open], condition(c), ['close];
    column_constraint('identity) --> ['generated, 'always, 'as, 'identity];
    column_constraint('generated(e)) --> ['generated, 'always, 'as, 'open], expression(e), ['close];
    column_constraint(r) --> reference(r);

    grammar table_constraint(tree) over Term;
    table_constraint('primary_key(cs)) --> ['primary, 'key], columns(cs);
    table_constraint('unique(cs)) --> ['unique], columns(cs);
    table_constraint('foreign_key(cs, r)) --> ['foreign, 'key], columns(cs), reference(r);
    table_constraint('check(c)) --> ['check, 'open], condition(c), ['close];

    grammar reference(tree) over Term;
    reference('references(t, cs, rs)) --> ['references], qualified(t), opt_columns(cs), reference_rules(rs);

    grammar reference_rules(tree) over Term;
    reference_rules(['on_delete(a), ..rs]) --> ['on, 'delete], reference_action(a), reference_rules(rs);
    reference_rules(['on_update(a), ..rs]) --> ['on, 'update], reference_action(a), reference_rules(rs);
    reference_rules([]) --> [];

    grammar reference_action(tree) over Term;
    reference_action('cascade) --> ['cascade];
    reference_action('restrict) --> ['restrict];
    reference_action('set_null) --> ['set, 'null];
    reference_action('set_default) --> ['set, 'default];
    reference_action('no_action) --> ['no, 'action];

    grammar data_type(tree) over Term;
    data_type(t) --> base_type(b), array_suffix(b, t);

    grammar array_suffix(left, tree) over Term;
    array_suffix(t, 'array(t)) --> ['array];
    array_suffix(t, t) --> [];

    grammar base_type(tree) over Term;
    base_type('integer(16)) --> ['smallint];
    base_type('integer(32)) --> ['integer];
    base_type('integer(64)) --> ['bigint];
    base_type('decimal(p)) --> ['decimal], precision(p);
    base_type('float(32)) --> ['real];
    base_type('float(64)) --> ['double, 'precision];
    base_type('boolean) --> ['boolean];
    base_type('character(p)) --> ['character], precision(p);
    base_type('varying(p)) --> ['character, 'varying], precision(p);
    base_type('varying(p)) --> ['varchar], precision(p);
    base_type('date) --> ['date];
    base_type('time(z)) --> ['time], time_zone(z);
    base_type('timestamp(z)) --> ['timestamp], time_zone(z);
    base_type('interval(f)) --> ['interval], time_field(f);
    base_type('domain(n)) --> qualified(n);

    grammar precision(tree) over Term;
    precision('digits(n)) --> ['open, 'int(n), 'close];
    precision('digits(n, s)) --> ['open, 'int(n), 'comma, 'int(s), 'close];
    precision('default) --> [];

    grammar time_zone(tree) over Term;
    time_zone('zoned) --> ['with, 'time, 'zone];
    time_zone('local) --> ['without, 'time, 'zone];
    time_zone('local) --> [];

    grammar sequence_options(tree) over Term;
    sequence_options([o, ..os]) --> sequence_option(o), sequence_options(os);
    sequence_options([]) --> [];

    grammar sequence_option(tree) over Term;
    sequence_option('start(n)) --> ['start, 'with, 'int(n)];
    sequence_option('increment(n)) --> ['increment, 'by, 'int(n)];
    sequence_option('minimum(n)) --> ['minvalue, 'int(n)];
    sequence_option('maximum(n)) --> ['maxvalue, 'int(n)];
    sequence_option('cycle) --> ['cycle];
    sequence_option('no_cycle) --> ['no, 'cycle];

    grammar trigger_moment(tree) over Term;
    trigger_moment('before) --> ['before];
    trigger_moment('after) --> ['after];
    trigger_moment('instead) --> ['instead, 'of];

    grammar trigger_event(tree) over Term;
    trigger_event('insert) --> ['insert];
    trigger_event('delete) --> ['delete];
    trigger_event('update(ns)) --> ['update, 'of], identifiers(ns);
    trigger_event('update([])) --> ['update];

    grammar trigger_level(tree) over Term;
    trigger_level('row) --> ['for, 'each, 'row];
    trigger_level('statement) --> ['for, 'each, 'statement];

    grammar trigger_guard(tree) over Term;
    trigger_guard(c) --> ['when, 'open], condition(c), ['close];
    trigger_guard('none) --> [];

    grammar alterations(tree) over Term;
    alterations([a, ..rest]) --> alteration(a), more_alterations(rest);

    grammar more_alterations(tree) over Term;
    more_alterations(rest) --> ['comma], alterations(rest);
    more_alterations([]) --> [];

    grammar alteration(tree) over Term;
    alteration('add_column(c)) --> ['add], opt_column(), column_definition(c);
    alteration('add_constraint(n, c)) --> ['add], constraint_name(n), table_constraint(c);
    alteration('drop_column(n, b)) --> ['drop], opt_column(), ['id(n)], drop_behaviour(b);
    alteration('drop_constraint(n, b)) --> ['drop, 'constraint, 'id(n)], drop_behaviour(b);
    alteration('alter_column(n, c)) --> ['alter], opt_column(), ['id(n)], column_change(c);
    alteration('rename_column(a, b)) --> ['rename], opt_column(), ['id(a), 'to, 'id(b)];
    alteration('rename(n)) --> ['rename, 'to, 'id(n)];

    grammar opt_column() over Term;
    opt_column() --> ['column];
    opt_column() --> [];

    grammar column_change(tree) over Term;
    column_change('default(e)) --> ['set, 'default], expression(e);
    column_change('no_default) --> ['drop, 'default];
    column_change('not_null) --> ['set, 'not, 'null];
    column_change('nullable) --> ['drop, 'not, 'null];
    column_change('retype(t)) --> ['set, 'data, 'type], data_type(t);

    grammar object_kind(tree) over Term;
    object_kind('table) --> ['table];
    object_kind('view) --> ['view];
    object_kind('index) --> ['index];
    object_kind('sequence) --> ['sequence];
    object_kind('schema) --> ['schema];
    object_kind('trigger) --> ['trigger];

    grammar drop_behaviour(tree) over Term;
    drop_behaviour('cascade) --> ['cascade];
    drop_behaviour('restrict) --> ['restrict];
    drop_behaviour('restrict) --> [];

    // Privileges, transactions and cursors.
    grammar privileges(tree) over Term;
    privileges('all) --> ['all, 'privileges];
    privileges([p, ..ps]) --> privilege(p), more_privileges(ps);

    grammar more_privileges(tree) over Term;
    more_privileges([p, ..ps]) --> ['comma], privilege(p), more_privileges(ps);
    more_privileges([]) --> [];

    grammar privilege(tree) over Term;
    privilege('select(cs)) --> ['select], opt_columns(cs);
    privilege('insert(cs)) --> ['insert], opt_columns(cs);
    privilege('update(cs)) --> ['update], opt_columns(cs);
    privilege('delete) --> ['delete];

    grammar grantees(tree) over Term;
    grantees('everyone) --> ['public];
    grantees(ns) --> identifiers(ns);

    grammar grant_option(tree) over Term;
    grant_option('grantable) --> ['with, 'grant, 'option];
    grant_option('final) --> [];

    grammar transaction_modes(tree) over Term;
    transaction_modes([m, ..ms]) --> transaction_mode(m), transaction_modes(ms);
    transaction_modes([]) --> [];

    grammar transaction_mode(tree) over Term;
    transaction_mode('isolation(l)) --> ['isolation, 'level], isolation_level(l);
    transaction_mode('read_only) --> ['read, 'only];
    transaction_mode('read_write) --> ['read, 'write];

    grammar isolation_level(tree) over Term;
    isolation_level('serializable) --> ['serializable];
    isolation_level('repeatable) --> ['repeatable, 'read];
    isolation_level('committed) --> ['read, 'committed];

    grammar opt_work() over Term;
    opt_work() --> ['work];
    opt_work() --> [];

    grammar fetch_direction(tree) over Term;
    fetch_direction('next) --> ['next];
    fetch_direction('prior) --> ['prior];
    fetch_direction('absolute(n)) --> ['absolute, 'int(n)];

    rel sample(tokens);
    sample([
        'create, 'table, 'if, 'not, 'exists, 'id('shop), 'dot, 'id('purchases), 'open, 'id('identifier),
        'bigint, 'generated, 'always, 'as, 'identity, 'primary, 'key, 'comma, 'id('customer), 'integer,
        'not, 'null, 'references, 'id('customers), 'open, 'id('identifier), 'close, 'on, 'delete, 'cascade,
        'comma, 'id('amount), 'decimal, 'open, 'int(12), 'comma, 'int(2), 'close, 'default, 'int(0), 'check,
        'open, 'id('amount), 'at_least, 'int(0), 'close, 'comma, 'id('placed), 'timestamp, 'with, 'time,
        'zone, 'comma, 'constraint, 'id('once_only), 'unique, 'open, 'id('customer), 'comma, 'id('placed),
        'close, 'close, 'semicolon
    ]);
    sample([
        'select, 'id('c), 'dot, 'id('surname), 'comma, 'count, 'open, 'star, 'close, 'as, 'id('purchases),
        'comma, 'sum, 'open, 'id('p), 'dot, 'id('amount), 'star, 'open, 'int(100), 'minus, 'id('p), 'dot,
        'id('discount), 'close, 'slash, 'int(100), 'close, 'id('revenue), 'from, 'id('customers), 'id('c),
        'left, 'outer, 'join, 'id('shop), 'dot, 'id('purchases), 'id('p), 'on, 'id('p), 'dot, 'id('customer),
        'equals, 'id('c), 'dot, 'id('identifier), 'where, 'open, 'id('c), 'dot, 'id('country), 'in, 'open,
        'text('norway), 'comma, 'text('portugal), 'close, 'or, 'id('c), 'dot, 'id('surname), 'like,
        'text('mac), 'close, 'and, 'id('p), 'dot, 'id('placed), 'greater, 'current_date, 'minus, 'interval,
        'int(30), 'day, 'group, 'by, 'id('c), 'dot, 'id('surname), 'having, 'count, 'open, 'star, 'close,
        'greater, 'int(2), 'order, 'by, 'id('revenue), 'desc, 'nulls, 'last, 'limit, 'int(20), 'offset,
        'int(40), 'semicolon
    ]);
    sample([
        'with, 'recursive, 'id('reports), 'open, 'id('employee), 'comma, 'id('depth), 'close, 'as, 'open,
        'select, 'id('identifier), 'comma, 'int(0), 'from, 'id('employees), 'where, 'id('manager), 'is,
        'null, 'union, 'all, 'select, 'id('e), 'dot, 'id('identifier), 'comma, 'id('depth), 'plus, 'int(1),
        'from, 'id('employees), 'id('e), 'join, 'id('reports), 'id('r), 'on, 'id('e), 'dot, 'id('manager),
        'equals, 'id('r), 'dot, 'id('employee), 'close, 'select, 'id('employee), 'comma, 'id('rank), 'open,
        'close, 'over, 'open, 'partition, 'by, 'id('depth), 'order, 'by, 'id('employee), 'rows, 'between,
        'int(3), 'preceding, 'and, 'current, 'row, 'close, 'from, 'id('reports), 'semicolon
    ]);
    sample([
        'update, 'id('products), 'set, 'id('price), 'equals, 'case, 'when, 'id('stock), 'less, 'int(10),
        'then, 'id('price), 'star, 'int(2), 'when, 'id('stock), 'between, 'int(10), 'and, 'int(99), 'then,
        'id('price), 'else, 'coalesce, 'open, 'id('clearance), 'comma, 'id('price), 'minus, 'int(5), 'close,
        'end, 'comma, 'id('reviewed), 'equals, 'default, 'where, 'not, 'exists, 'open, 'select, 'star, 'from,
        'id('promotions), 'where, 'id('product), 'equals, 'id('products), 'dot, 'id('identifier), 'close,
        'returning, 'id('identifier), 'comma, 'cast, 'open, 'id('price), 'as, 'varchar, 'open, 'int(16),
        'close, 'close, 'semicolon
    ]);
    sample([
        'insert, 'into, 'id('inventory), 'open, 'id('product), 'comma, 'id('warehouse), 'comma,
        'id('quantity), 'close, 'values, 'open, 'question, 'comma, 'text('rotterdam), 'comma, 'int(12),
        'close, 'comma, 'open, 'question, 'comma, 'text('valencia), 'comma, 'minus, 'int(3), 'close, 'on,
        'conflict, 'open, 'id('product), 'comma, 'id('warehouse), 'close, 'do, 'update, 'set, 'id('quantity),
        'equals, 'id('inventory), 'dot, 'id('quantity), 'plus, 'id('excluded), 'dot, 'id('quantity),
        'semicolon
    ]);
    sample([
        'merge, 'into, 'id('balances), 'id('b), 'using, 'open, 'select, 'id('account), 'comma, 'sum, 'open,
        'id('amount), 'close, 'id('total), 'from, 'id('payments), 'group, 'by, 'id('account), 'close, 'id('p),
        'on, 'id('b), 'dot, 'id('account), 'equals, 'id('p), 'dot, 'id('account), 'when, 'matched, 'and,
        'id('total), 'differs, 'int(0), 'then, 'update, 'set, 'id('balance), 'equals, 'id('balance), 'plus,
        'id('total), 'when, 'not, 'matched, 'then, 'insert, 'values, 'open, 'id('p), 'dot, 'id('account),
        'comma, 'id('total), 'close, 'semicolon
    ]);
    sample([
        'alter, 'table, 'id('customers), 'add, 'column, 'id('telephone), 'character, 'varying, 'open,
        'int(20), 'close, 'null, 'comma, 'alter, 'id('surname), 'set, 'not, 'null, 'comma, 'drop,
        'constraint, 'id('known_country), 'restrict, 'semicolon
    ]);
    sample([
        'create, 'trigger, 'id('expiry), 'after, 'update, 'of, 'id('placed), 'on, 'id('shop), 'dot,
        'id('purchases), 'for, 'each, 'row, 'when, 'open, 'extract, 'open, 'year, 'from, 'id('placed), 'close,
        'less, 'int(2000), 'close, 'delete, 'from, 'id('reminders), 'where, 'id('amount), 'at_most, 'all,
        'open, 'select, 'id('threshold), 'from, 'id('policies), 'close, 'semicolon
    ]);
    sample([
        'start, 'transaction, 'isolation, 'level, 'repeatable, 'read, 'read, 'write, 'semicolon, 'grant,
        'select, 'comma, 'update, 'open, 'id('price), 'close, 'on, 'id('products), 'to, 'id('analysts),
        'comma, 'id('auditors), 'with, 'grant, 'option, 'semicolon, 'drop, 'view, 'if, 'exists,
        'id('bestsellers), 'cascade, 'semicolon, 'commit, 'work, 'semicolon
    ]);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    sizes::<S>(query!(|tree| sample(_tokens), script(tree, _tokens, [])))
}
