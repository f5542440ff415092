use std::ops::RangeInclusive;

use proptest::prelude::*;

use super::*;
use crate::board::testing::seeded;

const USUAL: Difficulty = Difficulty { effort: 0.5, stable_for: 3, fall: 0 };

fn clock(seconds: f64, increment: f64, moves_to_go: Option<u32>, overhead_ms: u64) -> Clock {
    let [remaining, increment] = [seconds, increment].map(Duration::from_secs_f64);
    Clock { remaining, increment, moves_to_go, overhead: Duration::from_millis(overhead_ms) }
}

/// A timer on a clock of so many `seconds`.
fn timer(seconds: f64, ponders: bool) -> Timer {
    let limits = Limits { clock: Some(clock(seconds, 0.0, None, 10)), ..Limits::default() };
    Timer::start(&limits, StopToken::new(ponders))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_budget_outruns_the_clock(
        left in 0..100_000u64,
        increment in 0..20_000u64,
        overhead in 0..500u64,
        moves_to_go in prop::option::of(0..60u32),
    ) {
        let [remaining, increment, overhead] = [left, increment, overhead].map(Duration::from_millis);
        let Budget { soft, hard } = Clock { remaining, increment, moves_to_go, overhead }.budget();
        prop_assert!(soft <= hard && hard <= remaining.saturating_sub(overhead) * 3 / 4);
    }
}

#[test]
fn an_increment_or_a_near_control_buys_time() {
    let soft = |increment, moves_to_go| clock(60.0, increment, moves_to_go, 0).budget().soft;
    assert!(soft(1.0, None) > soft(0.0, None) && soft(0.0, Some(5)) > soft(0.0, None) * 4);
}

/// A game in which each move loses some milliseconds of `lag`, and one in twenty has to `wait` for a core.
struct Simulation {
    moves: u32,
    lag: RangeInclusive<u64>,
    wait: u64,
}

impl Simulation {
    /// Plays with `start` on the clock, which a control adds again. Returns the seconds that the first
    /// `counted` moves took, and the least that was ever left.
    ///
    /// A move takes from half to twice its soft limit, and one in ten runs into the hard limit.
    fn play(&self, start: Clock, counted: u32, seed: u64) -> (f64, f64) {
        let (mut clock, mut rng) = (start, fastrand::Rng::with_seed(seed));
        let (mut used, mut least) = (0.0, f64::MAX);
        for number in 1..=self.moves {
            let Budget { soft, hard } = clock.budget();
            let is_hard = rng.u8(..10) == 0;
            let thought =
                if is_hard { hard } else { soft.mul_f64(0.5 + 1.5 * rng.f64()).min(hard) };
            let lag = rng.u64(self.lag.clone()) + if number % 20 == 0 { self.wait } else { 0 };
            let lost = thought + Duration::from_millis(lag);
            assert!(lost <= clock.remaining, "lost on time at move {number} of {start:?}");
            clock.remaining = clock.remaining - lost + clock.increment;
            clock.moves_to_go = clock.moves_to_go.map(|moves| moves - 1);
            if clock.moves_to_go == Some(0) {
                clock = Clock { remaining: clock.remaining + start.remaining, ..start };
            }
            used += if number <= counted { thought.as_secs_f64() } else { 0.0 };
            least = least.min(clock.remaining.as_secs_f64());
        }
        (used, least)
    }
}

#[test]
fn long_games_with_lag_are_not_lost_on_time_and_use_their_clock() {
    const DAY: f64 = 86_400.0;
    for (seconds, increment, moves_to_go) in [
        (60.0, 0.0, None),
        (180.0, 2.0, None),
        (1.0, 1.0, None),
        (300.0, 0.0, Some(40)),
        (3.0 * DAY, 3.0 * DAY, None),
        (14.0 * DAY, 0.0, None),
    ] {
        for (seed, overhead) in (0..60).zip([10, 30, 100].into_iter().cycle()) {
            let game = Simulation { moves: 150, lag: 0..=overhead, wait: 0 };
            let (used, _) = game.play(clock(seconds, increment, moves_to_go, overhead), 80, seed);
            assert!(used > (seconds + 80.0 * increment) / 2.0, "{seconds}+{increment}: {used}");
        }
    }
}

#[test]
fn bullet_with_the_overhead_of_a_bot_is_not_lost_on_time_and_uses_its_clock() {
    for seconds in [30.0, 60.0, 180.0] {
        for (moves, lag) in [(200, 30), (100, 100)] {
            for seed in 0..200 {
                let game = Simulation { moves, lag: lag..=lag, wait: 0 };
                let (used, _) = game.play(clock(seconds, 0.0, None, 100), 60, seed);
                assert!(used >= seconds / 2.0, "{seconds}+0, {lag} ms: {used}");
            }
        }
    }
}

#[test]
fn with_an_increment_the_reserve_rides_out_a_wait_for_a_core() {
    for (seconds, increment) in [(1.0, 0.01), (2.0, 0.02), (5.0, 0.05), (1.0, 1.0)] {
        for seed in 0..20 {
            let start = clock(seconds, increment, None, 10);
            let least = |wait| Simulation { moves: 300, lag: 0..=2, wait }.play(start, 0, seed).1;
            // A wait may take the reserve, but the increment of that move is left.
            assert!(least(100) > increment && least(0) > 0.12);
        }
    }
}

#[test]
fn a_low_clock_still_buys_thought() {
    for (seconds, increment) in [(2.0, 2.0), (1.5, 2.0), (2.0, 0.0)] {
        assert!(clock(seconds, increment, None, 1000).budget().soft > Duration::from_millis(2));
    }
}

#[test]
fn a_ponder_hit_ends_the_search_only_if_the_move_has_had_its_share() {
    let is_overdue_at_the_hit = |seconds, is_decided| {
        let timer = timer(seconds, true);
        assert!(!timer.has_had_its_share(USUAL, is_decided) && !timer.is_overdue());
        std::thread::sleep(Duration::from_millis(1));
        timer.token.start_clock();
        timer.is_overdue()
    };
    assert!(is_overdue_at_the_hit(1e6, true) && !is_overdue_at_the_hit(1e6, false));
    assert!(is_overdue_at_the_hit(0.02, false));
}

#[test]
fn between_passes_a_share_counts_only_once_it_is_set_and_the_clock_runs() {
    assert!(!timer(1e6, false).is_past_its_share());
    let timer = timer(1e6, true);
    timer.has_had_its_share(USUAL, true);
    assert!(!timer.is_past_its_share());
    timer.token.start_clock();
    assert!(timer.is_past_its_share());
    timer.has_had_its_share(USUAL, false);
    assert!(!timer.is_past_its_share());
}

#[test]
fn a_time_per_move_leaves_the_overhead_but_keeps_half() {
    let limits = |ms| Limits::default().move_time(Duration::from_millis(ms));
    for (time, overhead, left) in [(100, 10, 90), (100, 100, 50), (8, 10, 4), (0, 10, 0)] {
        assert_eq!(limits(time).leaving(Duration::from_millis(overhead)), limits(left));
    }
}
