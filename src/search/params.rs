//! Every tunable number of the search, in one table.
//!
//! Scores are in centipawns, depths in half-moves, and reductions in 1024ths of a half-move. With
//! the `spsa` feature each row is a UCI option; without it, a constant.

macro_rules! params {
    ($($(#[$doc:meta])* $name:ident = $value:literal in $min:literal..=$max:literal;)*) => {
        $(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name() -> i32 {
                #[cfg(feature = "spsa")]
                return cells::$name.load(std::sync::atomic::Ordering::Relaxed);
                #[cfg(not(feature = "spsa"))]
                return $value;
            }
        )*

        #[cfg(feature = "spsa")]
        #[allow(non_upper_case_globals)]
        mod cells {
            use std::sync::atomic::AtomicI32;
            $(pub static $name: AtomicI32 = AtomicI32::new($value);)*
        }

        #[cfg(feature = "spsa")]
        pub static ALL: &[Param] = &[
            $(Param { name: stringify!($name), default: $value, range: $min..=$max, cell: &cells::$name },)*
        ];
    };
}

#[cfg(feature = "spsa")]
pub struct Param {
    pub name: &'static str,
    pub default: i32,
    pub range: std::ops::RangeInclusive<i32>,
    pub cell: &'static std::sync::atomic::AtomicI32,
}

params! {
    /// An iteration ends when its bounds are this close.
    tolerance = 12 in 0..=100;
    /// The tolerance grows by one for this much of the score.
    tolerance_score_divisor = 24 in 4..=2000;
    /// The first step bonus, which doubles from there.
    step_bonus = 8 in 0..=100;
    /// Half the first window of the NegaScout baseline.
    aspiration_window = 20 in 4..=200;
    /// 0 treats the expected line like any other.
    expected_line = 1 in 0..=1;

    reverse_futility_depth = 9 in 0..=16;
    reverse_futility_margin = 65 in 20..=200;
    /// Sixteenths of its surplus over the bound that a pruned node may claim.
    pruned_trust = 8 in 0..=16;
    razor_depth = 3 in 0..=8;
    razor_margin = 220 in 50..=600;
    null_move_reduction = 4 in 2..=6;
    null_move_eval_divisor = 160 in 50..=500;
    null_move_verify_depth = 12 in 4..=30;
    probcut_depth = 5 in 5..=200;
    probcut_margin = 170 in 50..=400;
    iterative_reduction_depth = 4 in 2..=200;

    late_move_base = 3 in 1..=200;
    futility_depth = 8 in 0..=16;
    futility_base = 90 in 0..=300;
    futility_margin = 80 in 20..=250;
    history_prune_margin = 3000 in 500..=90000;
    quiet_exchange_margin = 20 in 5..=150;
    noisy_exchange_margin = 90 in 20..=250;
    quiescence_margin = 140 in 0..=500;

    singular_depth = 6 in 4..=200;
    /// In sixteenths of a centipawn for each half-move of depth.
    singular_margin = 16 in 4..=64;
    double_extension_margin = 20 in 0..=200;

    reduction_base = 800 in 0..=2000;
    /// Multiplies ln(depth) ln(move number).
    reduction_slope = 420 in 200..=800;
    reduction_noisy = 900 in 0..=2500;
    reduction_expected = 1000 in 0..=2500;
    reduction_was_expected = 500 in 0..=2000;
    reduction_cut = 1200 in 0..=2500;
    reduction_worsening = 600 in 0..=2000;
    reduction_check = 900 in 0..=2000;
    reduction_history_divisor = 10 in 3..=40;

    history_bonus = 200 in 50..=500;
    history_bonus_limit = 1800 in 500..=4000;
    threat_bonus = 8000 in 0..=30000;
    correction_weight = 40 in 0..=128;
    correction_rate = 16 in 2..=64;

    /// The share of the clock that a move should take is one in this.
    time_divisor = 20 in 10..=50;
    /// In percent of the planned time: what a move gets if none of the effort went into it.
    time_effort_base = 210 in 100..=300;
    time_effort_slope = 150 in 0..=200;
}
