use proptest::prelude::*;

use std::ops::RangeInclusive;
use std::time::Duration;

use super::*;
use crate::board::testing::seeded;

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
    let sudden_death = Clock { remaining: Duration::from_secs(60), ..Clock::default() };
    let soft = |clock: Clock| clock.budget().soft;
    assert!(soft(Clock { increment: Duration::from_secs(1), ..sudden_death }) > soft(sudden_death));
    assert!(soft(Clock { moves_to_go: Some(5), ..sudden_death }) > soft(sudden_death) * 4);
}

/// Plays a game of so many `moves` with `start` on the clock, which a control adds again, and returns
/// the clock after each move with the time that the move took.
///
/// A move takes from half to twice its soft limit, and one in ten runs into the hard limit. It loses
/// some milliseconds of `lag`. One move in twenty also has to `wait` as many for a core.
fn simulate(
    start: Clock,
    moves: u32,
    lag: RangeInclusive<u64>,
    wait: u64,
    seed: u64,
) -> Vec<(Duration, Duration)> {
    let (mut clock, mut rng) = (start, fastrand::Rng::with_seed(seed));
    let play = |number: u32| {
        let Budget { soft, hard } = clock.budget();
        let thought =
            if rng.u8(..10) == 0 { hard } else { soft.mul_f64(0.5 + 1.5 * rng.f64()).min(hard) };
        let lost = rng.u64(lag.clone()) + if number.is_multiple_of(20) { wait } else { 0 };
        let left = clock.remaining.checked_sub(thought + Duration::from_millis(lost));
        clock.remaining = left
            .unwrap_or_else(|| panic!("lost on time at move {number} of {start:?}"))
            + clock.increment;
        clock.moves_to_go = clock.moves_to_go.map(|moves| moves - 1);
        if clock.moves_to_go == Some(0) {
            clock = Clock { remaining: clock.remaining + start.remaining, ..start };
        }
        (clock.remaining, thought)
    };
    (1..=moves).map(play).collect()
}

fn clock(seconds: f64, increment: f64, moves_to_go: Option<u32>, overhead_ms: u64) -> Clock {
    let [remaining, increment] = [seconds, increment].map(Duration::from_secs_f64);
    Clock { remaining, increment, moves_to_go, overhead: Duration::from_millis(overhead_ms) }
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
        for (overhead, seed) in
            [10, 30, 100].into_iter().flat_map(|ms| (0..20).map(move |seed| (ms, seed)))
        {
            let game = simulate(
                clock(seconds, increment, moves_to_go, overhead),
                150,
                0..=overhead,
                0,
                seed,
            );
            let used: Duration = game[..80].iter().map(|&(_, thought)| thought).sum();
            assert!(
                used.as_secs_f64() > (seconds + 80.0 * increment) / 2.0,
                "{seconds}+{increment}: {used:?}"
            );
        }
    }
}

#[test]
fn bullet_with_the_overhead_of_a_bot_is_not_lost_on_time_and_uses_its_clock() {
    for seconds in [30.0, 60.0, 180.0] {
        for (moves, lag) in [(200, 30), (100, 100)] {
            for seed in 0..200 {
                let game = simulate(clock(seconds, 0.0, None, 100), moves, lag..=lag, 0, seed);
                let thought: Duration = game[..60].iter().map(|&(_, thought)| thought).sum();
                assert!(
                    thought.as_secs_f64() >= seconds / 2.0,
                    "{seconds}+0, {lag} ms: {thought:?}"
                );
            }
        }
    }
}

#[test]
fn with_an_increment_the_reserve_rides_out_a_wait_for_a_core() {
    for (seconds, increment) in [(1.0, 0.01), (2.0, 0.02), (5.0, 0.05), (1.0, 1.0)] {
        for seed in 0..20 {
            let game = simulate(clock(seconds, increment, None, 10), 300, 0..=2, 100, seed);
            let calm = simulate(clock(seconds, increment, None, 10), 300, 0..=2, 0, seed);
            let least = |game: &[(Duration, Duration)]| game.iter().map(|&(left, _)| left).min();
            // A wait may take the reserve, but the increment of that move is left.
            assert!(least(&game) > Some(Duration::from_secs_f64(increment)));
            assert!(least(&calm) > Some(Duration::from_millis(120)));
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
    let difficulty = Difficulty { effort: 0.5, stable_for: 3, fall: 0 };
    let is_overdue_at_the_hit = |clock: Clock, is_decided: bool| {
        let token = StopToken::new(true);
        let timer =
            Timer::start(&Limits { clock: Some(clock), ..Limits::default() }, token.clone());
        assert!(!timer.has_had_its_share(difficulty, is_decided) && !timer.is_overdue());
        std::thread::sleep(Duration::from_millis(1));
        token.start_clock();
        timer.is_overdue()
    };
    let long = clock(1e6, 0.0, None, 10);
    assert!(is_overdue_at_the_hit(long, true) && !is_overdue_at_the_hit(long, false));
    assert!(is_overdue_at_the_hit(clock(0.02, 0.0, None, 10), false));
}

#[test]
fn between_passes_a_share_counts_only_once_it_is_set_and_the_clock_runs() {
    let (token, clock) = (StopToken::new(true), Some(clock(1e6, 0.0, None, 10)));
    let timer = Timer::start(&Limits { clock, ..Limits::default() }, token.clone());
    let difficulty = Difficulty { effort: 0.5, stable_for: 3, fall: 0 };
    timer.has_had_its_share(difficulty, true);
    assert!(!timer.is_past_its_share());
    token.start_clock();
    assert!(timer.is_past_its_share());
    timer.has_had_its_share(difficulty, false);
    assert!(!timer.is_past_its_share());

    let fresh = Timer::start(&Limits { clock, ..Limits::default() }, StopToken::new(false));
    assert!(!fresh.is_past_its_share());
}

#[test]
fn a_time_per_move_leaves_the_overhead_but_keeps_half() {
    let limits = |ms| Limits::default().move_time(Duration::from_millis(ms));
    for (time, overhead, left) in [(100, 10, 90), (100, 100, 50), (8, 10, 4), (0, 10, 0)] {
        assert_eq!(limits(time).leaving(Duration::from_millis(overhead)), limits(left));
    }
}
