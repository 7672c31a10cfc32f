//! One figure from each round.

use std::ops::{Add, Div, Sub};

use crate::process::Run;

/// Arithmetic pairs the figures of the same round. A sample is empty if its program was absent or
/// failed, and so is all that is computed from it.
#[derive(Clone, Default)]
pub struct Sample(Vec<f64>);

impl Sample {
    pub fn of(runs: &[Run], figure: impl Fn(&Run) -> f64) -> Self {
        Self(runs.iter().map(figure).collect())
    }

    /// What the runs printed as `name=value`.
    pub fn printed(runs: &[Run], name: &str) -> Self {
        Self(runs.iter().map(|run| run.figure(name)).collect::<Option<_>>().unwrap_or_default())
    }

    pub fn single(figure: Option<f64>) -> Self {
        Self(figure.into_iter().collect())
    }

    pub fn geometric_mean(samples: &[Self]) -> Self {
        let product = samples.iter().cloned().reduce(|a, b| a.zip(&b, |a, b| a * b)).unwrap_or_default();
        product.map(|product| product.powf(1.0 / samples.len() as f64))
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self(self.0.iter().copied().map(change).collect())
    }

    pub fn median(&self) -> Option<f64> {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        Some(sorted[last / 2].midpoint(sorted[last.div_ceil(2)]))
    }

    /// The least and the greatest.
    pub fn spread(&self) -> Option<(f64, f64)> {
        self.0.iter().map(|&figure| (figure, figure)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    fn zip(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }
}

macro_rules! pairwise {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for &Sample {
            type Output = Sample;

            fn $method(self, other: Self) -> Sample {
                self.zip(other, f64::$method)
            }
        }
    )*};
}

pairwise!(Add add, Sub sub, Div div);

#[cfg(test)]
mod tests {
    use super::Sample;

    #[test]
    fn ratios_pair_rounds() {
        let ratio = &Sample(vec![2.0, 40.0, 9.0]) / &Sample(vec![1.0, 10.0, 3.0]);
        assert_eq!((ratio.median(), ratio.spread()), (Some(3.0), Some((2.0, 4.0))));
    }

    #[test]
    fn a_mean_needs_every_workload() {
        let (two, eight) = (Sample(vec![2.0]), Sample(vec![8.0]));
        assert_eq!(Sample::geometric_mean(&[two.clone(), eight]).median(), Some(4.0));
        assert_eq!(Sample::geometric_mean(&[two, Sample::default()]).median(), None);
    }
}
