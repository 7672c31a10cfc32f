//! Olof Torgersson's "Functional Logic Programming in GCLA".

use logic_runtime::prelude::*;

use crate::case;
use crate::expect::DFS;
use crate::peano::{Nat, nat};

logic! {
    rel flies(animal);
    flies(animal) :- bird(animal), refute penguin(animal);

    rel bird(animal);
    bird('tweety);
    bird('polly);
    bird(animal) :- penguin(animal);

    #[assumable]
    rel penguin(animal);
    penguin('pengo);

    rel would_fly_as_a_penguin(animal);
    would_fly_as_a_penguin(animal) :- assume penguin(animal) { flies(animal) };
}

#[test]
fn birds_fly_unless_they_are_penguins() {
    case!(|x: Term| flies(x)).gives(["'tweety", "'polly"]);
    case!(|x: Term| refute flies(x), bird(x)).gives(["'pengo"]);
    case!(|x: Term| refute flies(x)).gives(["_0 where _0 != 'tweety, _0 != 'polly"]);
}

#[test]
fn an_assumption_overrides_the_default() {
    case!(|x: Term| assume penguin('tweety) { flies(x) }).gives(["'polly"]);
    case!(|| assume penguin('pingu) { bird('pingu) }, not bird('pingu)).holds();
    case!(|| would_fly_as_a_penguin('polly)).fails();
}

logic! {
    fun plus(a: Nat, b: Nat) -> Nat;
    plus(Nat::Z, b) = b;
    plus(Nat::S(a), b) = Nat::S(plus(a, b));

    fun append<T>(front: Vec<T>, back: Vec<T>) -> Vec<T>;
    append([], back) = back;
    append([x, ..front], back) = [x, ..append(front, back)];

    lazy fun lazy_append<T>(front: Vec<T>, back: Vec<T>) -> Vec<T>;
    lazy_append([], back) = back;
    lazy_append([x, ..front], back) = [x, ..lazy_append(front, back)];

    rel odd(n: Nat);
    odd(Nat::S(n)) :- even(n);

    rel even(n: Nat);
    even(Nat::Z);
    even(Nat::S(n)) :- odd(n);

    fun odd_double(n: Nat) -> Nat;
    odd_double(n) = plus(n, n) :- odd(n);

    rel mem<T>(x: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..rest]) :- mem(x, rest);

    fun overlapping(n: i64) -> i64;
    overlapping(0) = 0;
    overlapping(_) = 1;

    // GCLA's reading of overlapping equations: all that apply must agree.
    fun agreeing(n: i64) -> i64;
    agreeing(0) = value :- value == 0, value == 1;
    agreeing(n) = 1 :- n != 0;
}

#[test]
fn addition_nests_and_runs_backwards() {
    case!(|a, b| plus(a, b) == nat(2)).gives(["(0, 2)", "(1, 1)", "(2, 0)"]);
    case!(|n| n == plus(nat(1), nat(1))).gives([2]);
    case!(|n| n == plus(plus(nat(1), nat(2)), plus(Nat::Z, nat(1)))).gives([4]);
    case!(|| plus(nat(1), nat(1)) == nat(3)).fails();
}

#[test]
fn both_appends_give_a_whole_answer() {
    case!(|list| list == append([nat(0)], [nat(1)])).gives(["[0, 1]"]);
    case!(|list| list == lazy_append([nat(0)], [nat(1)])).gives(["[0, 1]"]);
}

#[test]
fn only_the_lazy_append_stops_at_the_first_cell() {
    case!(|x| lazy_append(from(7), []) == [x, .._]).gives([7]);
    case!(|x| append(from(7), []) == [x, .._]).under(DFS).diverges();
}

#[test]
fn a_guard_restricts_a_function() {
    case!(|n| n == odd_double(plus(nat(1), nat(2)))).gives([6]);
    case!(|n| n == odd_double(nat(2))).fails();
    case!(|n| odd_double(n) == nat(2)).first(1).gives([1]);
}

#[test]
fn functions_are_arguments_of_relations() {
    case!(|x| mem(plus(nat(1), x), append([nat(0), nat(1)], [nat(2)]))).gives([0, 1]);
    case!(|x| mem(plus(nat(1), x), lazy_append([nat(0), nat(1)], [nat(2)]))).gives([0, 1]);
}

#[test]
fn overlapping_equations_are_alternatives_unless_made_to_agree() {
    case!(|value| value == overlapping(0)).gives([0, 1]);
    case!(|n, value| n in 0..=1, value == agreeing(n)).gives(["(1, 1)"]);
}

logic! {
    lazy fun from(n: i64) -> Vec<i64>;
    from(n) = [n, ..from(n + 1)];

    lazy fun sieve(numbers: Vec<i64>) -> Vec<i64>;
    sieve([prime, ..rest]) = [prime, ..sieve(strike(prime, rest))];

    lazy fun strike(prime: i64, numbers: Vec<i64>) -> Vec<i64>;
    strike(prime, [n, ..rest]) = if n % prime == 0 { strike(prime, rest) } else { [n, ..strike(prime, rest)] };
}

#[test]
fn the_sieve_gives_primes_for_as_long_as_it_is_asked() {
    case!(|prime| mem(prime, sieve(from(2)))).first(5).gives([2, 3, 5, 7, 11]);
    case!(|tenth| sieve(from(2)) == [_, _, _, _, _, _, _, _, _, tenth, .._]).gives([29]);
}

/// Generate and test, in which only the keyword `lazy` differs.
macro_rules! queens {
    ($module:ident $(, $lazy:ident)?) => {
        mod $module {
            logic_runtime::logic! {
                pub $($lazy)? fun queens(n: i64) -> Vec<i64>;
                queens(n) = safe(permutation([row for row in 1..=n]));

                $($lazy)? fun permutation(rows: Vec<i64>) -> Vec<i64>;
                permutation([]) = [];
                permutation([row, ..rows]) = insert(row, permutation(rows));

                $($lazy)? fun insert(new: i64, rows: Vec<i64>) -> Vec<i64>;
                insert(new, rows) = [new, ..rows];
                insert(new, [row, ..rows]) = [row, ..insert(new, rows)];

                $($lazy)? fun safe(rows: Vec<i64>) -> Vec<i64>;
                safe([]) = [];
                safe([queen, ..rows]) = [queen, ..safe(off_diagonal(queen, rows, 1))];

                $($lazy)? fun off_diagonal(queen: i64, rows: Vec<i64>, distance: i64) -> Vec<i64>;
                off_diagonal(_, [], _) = [];
                off_diagonal(queen, [row, ..rows], distance) = [row, ..off_diagonal(queen, rows, distance + 1)] :-
                    no_attack(queen, row, distance);

                rel no_attack(a: i64, b: i64, distance: i64);
                no_attack(a, b, distance) :- a > b, distance != a - b;
                no_attack(a, b, distance) :- a < b, distance != b - a;
            }
        }
    };
}

queens!(lazy, lazy);
queens!(strict);

#[test]
fn lazy_and_strict_queens_agree() {
    case!(|board| board == lazy::queens(4)).gives_in_any_order(["[2, 4, 1, 3]", "[3, 1, 4, 2]"]);
    case!(|board| board == strict::queens(4)).gives_in_any_order(["[2, 4, 1, 3]", "[3, 1, 4, 2]"]);
}

#[test]
fn laziness_rejects_a_board_before_it_is_built() {
    fn solve(mut search: Dfs<Vec<i64>>) -> (Vec<Vec<i64>>, u64) {
        let boards = search.by_ref().collect::<Result<_, _>>().unwrap();
        (crate::common::sorted(boards), search.steps())
    }
    let (n, count, saving): (i64, _, _) = if cfg!(feature = "collect-always") { (6, 4, 1) } else { (8, 92, 5) };
    let (lazy_boards, lazy_steps) = solve(query!(|board| board == lazy::queens(n)));
    let (strict_boards, strict_steps) = solve(query!(|board| board == strict::queens(n)));
    assert_eq!(lazy_boards.len(), count);
    assert_eq!(lazy_boards, strict_boards);
    assert!(lazy_steps * saving < strict_steps, "{lazy_steps} steps against {strict_steps}");
}
