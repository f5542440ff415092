//! A weak level needs a millisecond for its move. With a long clock it takes a moment all the same,
//! as a person would.

use std::time::Duration;

use crate::search::{Limits, StopToken};

/// With less than this on the clock, nobody dawdles.
const LONG_CLOCK: Duration = Duration::from_secs(60);
const LONGEST: Duration = Duration::from_millis(1500);

/// How long the move should take at least. It is a small part of what the move may have.
pub fn length(limits: &Limits, rng: &mut fastrand::Rng) -> Duration {
    let clock = limits.clock.filter(|clock| clock.remaining >= LONG_CLOCK);
    let share = clock.map_or(Duration::ZERO, |clock| clock.budget().soft / 8);
    let most = limits.move_time.map_or(LONGEST, |time| LONGEST.min(time / 2));
    share.min(most).mul_f64(0.4 + 0.6 * rng.f64())
}

/// Waits until the clock of `token` has run for `length`, or the search is stopped. A search that
/// ponders has no clock running, and does not wait.
pub fn wait(token: &StopToken, length: Duration) {
    while !token.is_stopped() && token.clock_started().is_some_and(|start| start.elapsed() < length)
    {
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_clock_gives_a_pause() {
        let mut rng = fastrand::Rng::with_seed(1);
        let on_clock =
            |seconds| Limits::default().clock(Duration::from_secs(seconds), Duration::ZERO, None);
        for _ in 0..100 {
            assert!((600..=1500).contains(&length(&on_clock(600), &mut rng).as_millis()));
            assert!(
                length(&on_clock(600).move_time(Duration::from_millis(100)), &mut rng).as_millis()
                    <= 50
            );
            assert!(
                length(&on_clock(59), &mut rng).is_zero()
                    && length(&Limits::default(), &mut rng).is_zero()
            );
        }
    }
}
