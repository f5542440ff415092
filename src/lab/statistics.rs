//! Geometric means. Trees differ in size by orders of magnitude, and a sum would be all about the
//! few largest.

use std::fmt;

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

/// A geometric mean, and its 95% confidence interval if there are at least two values.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub mean: f64,
    pub interval: Option<(f64, f64)>,
}

impl Estimate {
    pub fn of(ratios: impl Iterator<Item = f64>) -> Estimate {
        let (mean, margin) = mean_and_margin(&ratios.map(f64::ln).collect::<Vec<_>>());
        Estimate {
            mean: mean.exp(),
            interval: margin.map(|margin| ((mean - margin).exp(), (mean + margin).exp())),
        }
    }
}

/// An arithmetic mean, and half its 95% confidence interval if there are at least two values.
pub fn mean_and_margin(values: &[f64]) -> (f64, Option<f64>) {
    let count = values.len() as f64;
    let margin = |student: StudentsT| student.inverse_cdf(0.975) * values.std_dev() / count.sqrt();
    (values.mean(), StudentsT::new(0.0, 1.0, count - 1.0).ok().map(margin))
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let interval =
            self.interval.map_or(String::new(), |(low, high)| format!(" ({low:.3}-{high:.3})"));
        f.pad(&format!("{:.3}{interval}", self.mean))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_textbook_interval() {
        // The logarithms are 1 to 5: mean 3, standard error 0.7071, t = 2.776.
        let estimate = Estimate::of((1..=5).map(|n| f64::from(n).exp()));
        let (low, high) = estimate.interval.unwrap();
        assert!(
            (estimate.mean.ln() - 3.0).abs() < 1e-9
                && (low.ln() - 1.037).abs() < 0.001
                && (high.ln() - 4.963).abs() < 0.001
        );
        assert!(Estimate::of([2.0].into_iter()).interval.is_none());
    }
}
