//! The smallest circuits of gates for three truth tables over three inputs, by iterative deepening.

use logic_runtime::Error;
use logic_runtime::prelude::*;

use super::rep;

#[derive(Logic, Debug)]
enum Bit {
    Low,
    High,
}

#[derive(Logic, Debug)]
enum Kind {
    And,
    Or,
    Xor,
    Nand,
}

#[derive(Logic, Debug)]
enum Circuit {
    Input(i64),
    Gate(Kind, Box<Circuit>, Box<Circuit>),
}

logic! {
    pub rel work();
    work() :- specification(table), smallest(table, _);

    // A multiplexer, the parity of three, and "neither of the first two, or the third".
    rel specification(table: Vec<Bit>);
    specification([Bit::Low, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::Low, Bit::High, Bit::High]);
    specification([Bit::Low, Bit::High, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::Low, Bit::High]);
    specification([Bit::High, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::High]);

    rel smallest(table: Vec<Bit>, found: Circuit);
    smallest(table, found) :- gates in 0..=4, circuit(gates, found, table), !;

    rel circuit(gates: i64, found: Circuit, table: Vec<Bit>);
    circuit(0, Circuit::Input(n), table) :- signal(n, table);
    circuit(gates, Circuit::Gate(kind, left, right), table) :-
        gates > 0, most == (gates - 1) / 2, on_left in 0..=most, on_right == gates - 1 - on_left,
        circuit(on_left, left, xs), circuit(on_right, right, ys), kind_of_gate(kind), outputs(xs, ys, kind, table);

    rel signal(input: i64, table: Vec<Bit>);
    signal(1, [Bit::Low, Bit::Low, Bit::Low, Bit::Low, Bit::High, Bit::High, Bit::High, Bit::High]);
    signal(2, [Bit::Low, Bit::Low, Bit::High, Bit::High, Bit::Low, Bit::Low, Bit::High, Bit::High]);
    signal(3, [Bit::Low, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::High, Bit::Low, Bit::High]);

    rel kind_of_gate(kind: Kind);
    kind_of_gate(Kind::And);
    kind_of_gate(Kind::Or);
    kind_of_gate(Kind::Xor);
    kind_of_gate(Kind::Nand);

    rel outputs(xs: Vec<Bit>, ys: Vec<Bit>, kind: Kind, zs: Vec<Bit>);
    outputs([], [], _, []);
    outputs([x, ..xs], [y, ..ys], kind, [z, ..zs]) :- truth(kind, x, y, z), outputs(xs, ys, kind, zs);

    rel truth(kind: Kind, x: Bit, y: Bit, z: Bit);
    truth(Kind::And, Bit::Low, Bit::Low, Bit::Low);
    truth(Kind::And, Bit::Low, Bit::High, Bit::Low);
    truth(Kind::And, Bit::High, Bit::Low, Bit::Low);
    truth(Kind::And, Bit::High, Bit::High, Bit::High);
    truth(Kind::Or, Bit::Low, Bit::Low, Bit::Low);
    truth(Kind::Or, Bit::Low, Bit::High, Bit::High);
    truth(Kind::Or, Bit::High, Bit::Low, Bit::High);
    truth(Kind::Or, Bit::High, Bit::High, Bit::High);
    truth(Kind::Xor, Bit::Low, Bit::Low, Bit::Low);
    truth(Kind::Xor, Bit::Low, Bit::High, Bit::High);
    truth(Kind::Xor, Bit::High, Bit::Low, Bit::High);
    truth(Kind::Xor, Bit::High, Bit::High, Bit::Low);
    truth(Kind::Nand, Bit::Low, Bit::Low, Bit::High);
    truth(Kind::Nand, Bit::Low, Bit::High, Bit::High);
    truth(Kind::Nand, Bit::High, Bit::Low, Bit::High);
    truth(Kind::Nand, Bit::High, Bit::High, Bit::Low);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let circuits: Answers<S, _> = query!(|found| specification(_table), smallest(_table, found));
    Ok(format!("{:?}", circuits.to_vec()?).to_lowercase())
}
