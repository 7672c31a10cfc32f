//! Infinite lists. A `lazy fun` is evaluated only as far as something needs it, and at most once.

use logic_runtime::lists::member;
use logic_runtime::prelude::*;

logic! {
    lazy fun from(n: i64) -> Vec<i64>;
    from(n) = [n, ..from(n + 1)];

    lazy fun take<T>(n: usize, stream: Vec<T>) -> Vec<T>;
    take(0, _) = [];
    take(n, [x, ..rest]) = [x, ..take(n - 1, rest)] :- n > 0;

    lazy fun fibonacci(a: i64, b: i64) -> Vec<i64>;
    fibonacci(a, b) = [a, ..fibonacci(b, a + b)];

    lazy fun sieve(numbers: Vec<i64>) -> Vec<i64>;
    sieve([prime, ..rest]) = [prime, ..sieve(strike(prime, rest))];

    lazy fun strike(prime: i64, numbers: Vec<i64>) -> Vec<i64>;
    strike(prime, [n, ..rest]) = if n % prime == 0 { strike(prime, rest) } else { [n, ..strike(prime, rest)] };

    rel neighbours<T>(a: T, b: T, stream: Vec<T>);
    neighbours(a, b, [a, b, .._]);
    neighbours(a, b, [_, ..rest]) :- neighbours(a, b, rest);

    /// Two equations that overlap: each cell of this stream is a choice.
    lazy fun tosses() -> Vec<char>;
    tosses() = ['H', ..tosses()];
    tosses() = ['T', ..tosses()];
}

fn main() -> Result<(), logic_runtime::Error> {
    let numbers: Dfs<_> = query!(|n| n in take(10, fibonacci(0, 1)));
    println!("Fibonacci numbers: {:?}", numbers.to_vec()?);

    // An ordinary relation forces just the cells that it looks at.
    let primes: Dfs<_> = query!(|p| member(p, sieve(from(2))));
    println!("primes: {:?}", primes.first_n(10)?);

    let twins: Dfs<_> = query!(|p, q| neighbours(p, q, sieve(from(2))), q == p + 2);
    println!("twin primes: {:?}", twins.first_n(5)?);

    // Both uses of `_stream` see the same choices.
    let runs: Dfs<_> = query!(|run| _stream == tosses(), _stream == [_same, _same, .._], run == take(3, _stream));
    let runs: Vec<String> = runs.to_vec()?.into_iter().map(String::from_iter).collect();
    println!("three tosses, of which the first two agree: {runs:?}");
    Ok(())
}
