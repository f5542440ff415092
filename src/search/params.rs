//! Every tunable number of the search, in one table.
//!
//! The rules are the same for both evaluators, and each brings its own numbers: a row reads
//! `[with the tables, with the network]`. Scores are in centipawns, depths in half-moves, and
//! reductions in 1024ths of a half-move.

super::tunable::tunable! {
    for each evaluator {
        /// An iteration ends when its bounds are this close.
        tolerance = [10, 10] in 0..=100;
        /// The tolerance grows by one for this much of the score.
        tolerance_score_divisor = [32, 32] in 4..=2000;
        /// Divided by the depth and added to the tolerance: shallow values are not worth pinning down.
        tolerance_shallow = [75, 75] in 0..=300;
        /// The first step bonus, which doubles from there.
        step_bonus = [16, 16] in 0..=100;
        /// How far above the guess the first pivot stands.
        first_pivot_lift = [6, 6] in -30..=30;
        /// Half the first window of the NegaScout baseline.
        aspiration_window = [6, 6] in 1..=200;
        /// A stored bound gives way to one from a search this much shallower: the newer one was needed.
        depth_grace = [3, 3] in 0..=10;

        reverse_futility_depth = [8, 8] in 0..=16;
        reverse_futility_margin = [60, 60] in 20..=200;
        reverse_futility_improving = [45, 45] in 0..=150;
        /// 64ths of an endangered piece's value.
        reverse_futility_danger = [15, 15] in 0..=64;
        /// Sixteenths of its surplus over the pivot that a pruned node may claim.
        pruned_trust = [9, 9] in 0..=16;
        razor_depth = [3, 3] in 0..=8;
        razor_margin = [260, 260] in 50..=600;
        null_move_reduction = [4, 4] in 2..=6;
        null_move_eval_divisor = [160, 160] in 50..=500;
        /// Below this depth a side with an endangered piece does not pass.
        null_move_danger_depth = [6, 6] in 0..=12;
        null_move_verify_depth = [12, 12] in 4..=30;
        iterative_reduction_depth = [4, 4] in 2..=200;

        late_move_base = [4, 4] in 1..=200;
        /// In sixteenths of a move, times the square of the depth.
        late_move_slope = [14, 14] in 4..=40;
        futility_depth = [8, 8] in 0..=16;
        futility_base = [35, 35] in 0..=300;
        futility_margin = [95, 95] in 20..=250;
        futility_danger = [55, 55] in 0..=200;
        history_prune_margin = [4500, 4500] in 500..=90000;
        quiet_exchange_margin = [17, 17] in 5..=150;
        noisy_exchange_margin = [95, 95] in 20..=250;
        quiescence_margin = [150, 150] in 0..=500;
        /// Sixteenths of a victim's textbook value that its capture may gain.
        quiescence_gain = [24, 24] in 12..=40;

        singular_depth = [5, 5] in 4..=200;
        /// In sixteenths of a centipawn for each half-move of depth.
        singular_margin = [18, 18] in 4..=64;
        double_extension_margin = [20, 20] in 0..=200;

        reduction_base = [1050, 1050] in 0..=2000;
        /// Multiplies ln(depth) ln(move number).
        reduction_slope = [420, 420] in 200..=800;
        reduction_noisy = [900, 900] in 0..=2500;
        /// For the PV nodes of the NegaScout baseline.
        reduction_principal = [1800, 1800] in -1000..=4000;
        /// For the root of MTD(f), and again for the nodes of its expected line from `expected_depth` on.
        reduction_expected = [1024, 1024] in 0..=2500;
        expected_depth = [7, 7] in 3..=20;
        /// For the captures, promotions and checks of the root.
        reduction_root_forcing = [1024, 1024] in 0..=2500;
        reduction_cut = [1200, 1200] in 0..=2500;
        reduction_worsening = [600, 600] in 0..=2000;
        reduction_cutoffs = [1100, 1100] in 0..=2000;
        reduction_check = [1900, 1900] in 0..=3000;
        reduction_evasion = [800, 800] in 0..=2000;
        reduction_history_divisor = [15, 15] in 3..=40;

        history_bonus = [450, 450] in 50..=800;
        history_bonus_limit = [2800, 2800] in 500..=5000;
        /// Sixteenths of the bonus that the moves before a cutoff lose.
        history_penalty = [26, 26] in 8..=48;
        threat_bonus = [11000, 11000] in 0..=30000;
        /// What a capture without a history may lose, and still be tried before the quiet moves.
        capture_allowance = [30, 30] in 0..=200;
        /// That allowance grows by a centipawn for this much capture history.
        capture_history_divisor = [64, 64] in 16..=512;
        correction_weight = [35, 22] in 0..=128;
        correction_rate = [26, 26] in 2..=96;

        /// A quiet move's history bonus for each centipawn that it adds to the evaluation.
        gain_bonus = [0, 10] in 0..=40;
        /// Added to that gain, since the evaluation favours the side to move, which has changed.
        gain_offset = [20, 20] in 0..=80;
        gain_bonus_limit = [1000, 1000] in 200..=4000;
        /// Up to this depth, a move's reduction is revised by what the move has gained.
        revision_depth = [0, 250] in 0..=250;
        /// A move that gains gets a half-move back if it was reduced by this many.
        revision_reduction = [3, 3] in 1..=8;
        /// A reduced move that loses more than this is reduced again.
        revision_margin = [60, 60] in 0..=300;
        /// What a losing capture may gain for each half-move of depth.
        capture_futility_margin = [90, 90] in 20..=300;
        capture_futility_depth = [0, 5] in 0..=12;
        /// Sixteenths of its surplus over the pivot that a stand-pat may claim.
        stand_pat_trust = [16, 8] in 0..=16;
        /// Up to this depth, a guess may stand in for the evaluation. Quiescence has depth 0.
        lazy_depth = [-1, 6] in -1..=12;
        /// The guess has to clear the pivot by the first of these, or fall short of it by the second.
        lazy_above = [90, 90] in 50..=2000;
        lazy_below = [120, 120] in 50..=2000;
        /// The two margins grow by these for each half-move of depth.
        lazy_above_slope = [25, 25] in 0..=300;
        lazy_below_slope = [20, 20] in 0..=300;
        /// The most that quiescence expects of an even exchange, or 0 for no such limit.
        trade_margin = [0, 300] in 0..=1000;
        /// The quiet checks of quiescence: 1 for those that leave the king no flight, 2 for all.
        quiescence_checks = [2, 1] in 1..=2;
        /// Reverse futility asks this much less after a move that has lost more than as much.
        reverse_futility_lapse = [0, 20] in 0..=100;
        /// The size of an ordinary correction. Where it is larger, the search prunes and reduces less.
        usual_correction = [40, 40] in 0..=150;
        /// In sixteenths of a centipawn, for each centipawn by which the correction is larger than that.
        reverse_futility_correction = [0, 8] in 0..=32;
        reduction_correction = [0, 8] in 0..=32;
        /// Sixteenths of the history bonus that a move gets by its squares, if its answers all fail.
        fail_low_bonus = [0, 16] in 0..=64;
        null_move_depth = [3, 3] in 1..=8;
        null_move_depth_divisor = [4, 4] in 2..=8;
        null_move_most_surplus = [3, 3] in 0..=8;
        history_prune_depth = [4, 4] in 0..=10;
        exchange_prune_depth = [9, 9] in 0..=100;
        futility_history_divisor = [256, 256] in 16..=1024;
    }

    for both {
        /// The share of the clock that a move should take is one in this.
        time_divisor = 21 in 10..=50;
        /// In percent of the planned time: what a move gets if none of the effort went into it.
        time_effort_base = 203 in 100..=300;
        time_effort_slope = 159 in 0..=200;
        /// A move that is proved to have lost no more than this needs no further pass, once time is up.
        time_holding_margin = 10 in 0..=50;
    }
}
