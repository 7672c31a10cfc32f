//! The lazy sieve.

use harness::clock;
use logic_runtime::prelude::*;

use crate::{Outcome, expect};

logic! {
    pub lazy fun from(n: i64) -> Vec<i64>;
    from(n) = [n, ..from(n + 1)];

    lazy fun strike(p: i64, xs: Vec<i64>) -> Vec<i64>;
    strike(p, [x, ..xs]) = if x % p == 0 { strike(p, xs) } else { [x, ..strike(p, xs)] };

    lazy fun sieve(xs: Vec<i64>) -> Vec<i64>;
    sieve([p, ..xs]) = [p, ..sieve(strike(p, xs))];

    lazy fun take<T>(n: i64, xs: Vec<T>) -> Vec<T>;
    take(0, _) = [];
    take(n, [x, ..xs]) = [x, ..take(n - 1, xs)] :- n > 0;
}

/// The first `count` primes, and the divisions that the sieve needs to find them.
fn model(count: usize) -> (Vec<i64>, usize) {
    let (mut primes, mut divisions, mut candidate) = (Vec::new(), 0, 2);
    while primes.len() < count {
        let divisor = primes.iter().position(|p| candidate % p == 0);
        divisions += divisor.map_or(primes.len(), |at| at + 1);
        primes.extend(divisor.is_none().then_some(candidate));
        candidate += 1;
    }
    (primes, divisions)
}

pub fn first(count: i64) -> Outcome {
    let (expected, divisions) = model(count.try_into()?);
    let mut answers = query!(|primes| primes == take(count, sieve(from(2)))).dfs();
    let (primes, cpu) = clock::timed(|| answers.next());
    expect(primes.transpose()?, Some(expected))?;
    println!("cpu={cpu} steps={} divisions={divisions}", answers.steps());
    Ok(())
}
