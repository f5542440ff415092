//! Geometric means. Trees differ in size by orders of magnitude, and a sum would be all about the
//! few largest.

use std::fmt;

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
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    (mean, (count > 1.0).then(|| student(count - 1.0) * (variance / count).sqrt()))
}

/// The 97.5% point of Student's t, to within 1%.
fn student(freedom: f64) -> f64 {
    if freedom < 2.0 {
        12.71
    } else {
        1.96 + 2.37 / freedom + 2.82 / freedom.powi(2) + 3.6 / freedom.powi(3)
    }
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
                && (low.ln() - 1.037).abs() < 0.02
                && (high.ln() - 4.963).abs() < 0.02
        );
        assert!(Estimate::of([2.0].into_iter()).interval.is_none());
    }
}
