//! Adam, the rule by which both the tables and the network are fitted.

/// How much of the running mean of the gradient each step keeps.
const BETA_1: f32 = 0.9;

#[derive(Clone, Copy)]
pub struct Adam {
    /// How much of the running mean of the gradient's square each step keeps.
    beta_2: f32,
    /// A slope much smaller than this moves its weight by less than a full step.
    epsilon: f32,
}

impl Adam {
    pub const fn new(beta_2: f32, epsilon: f32) -> Adam {
        Adam { beta_2, epsilon }
    }

    /// The `rate` of the `step`th step, corrected for the running means having started at zero.
    pub fn unbiased(self, rate: f32, step: i32) -> f32 {
        rate * (1.0 - self.beta_2.powi(step)).sqrt() / (1.0 - BETA_1.powi(step))
    }

    /// Takes `slope` into the two running means of one weight, and returns how far that should fall.
    #[inline(always)]
    pub fn descent(self, rate: f32, slope: f32, momentum: &mut f32, variance: &mut f32) -> f32 {
        *momentum = BETA_1 * *momentum + (1.0 - BETA_1) * slope;
        *variance = self.beta_2 * *variance + (1.0 - self.beta_2) * slope * slope;
        rate * *momentum / (variance.sqrt() + self.epsilon)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_steady_slope_of_any_size_moves_a_weight_by_the_rate_from_the_first_step_on() {
        let adam = Adam::new(0.999, 1e-12);
        for slope in [0.001_f32, -40.0] {
            let (mut momentum, mut variance) = (0.0, 0.0);
            for step in 1..20 {
                let rate = adam.unbiased(0.5, step);
                let descent = adam.descent(rate, slope, &mut momentum, &mut variance);
                assert!((descent - 0.5 * slope.signum()).abs() < 0.001, "{descent} at step {step}");
            }
        }
    }
}
