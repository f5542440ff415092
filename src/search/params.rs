//! The tunable numbers of the search.
//!
//! Many of the rules, and their starting numbers, were learned from the engine Reckless, and some
//! from Stockfish. The numbers have since been tuned in zeroin's own games.
//!
//! Scores are in centipawns and depths in plies. Both evaluators play by the same rules, and the
//! short table at the end holds all that differs between them.

super::tunable::tunable! {
    for both evaluators {
        // MTD(f).

        /// An iteration ends when its bounds are this close.
        tolerance = 10 in 0..=100;
        /// The tolerance grows by one for this much of the score.
        tolerance_score_divisor = 33 in 4..=2000;
        /// It also grows by the square of the score over this, and by the distance of the score from
        /// the first guess over that.
        tolerance_square_divisor = 8000 in 1000..=100000;
        tolerance_swing_divisor = 8 in 2..=100;
        /// Divided by the depth and added to the tolerance: shallow values are not worth pinning down.
        tolerance_shallow = 75 in 0..=300;
        /// The first step bonus, which doubles from there.
        step_bonus = 16 in 0..=100;
        /// How far above the guess the first pivot stands.
        first_pivot_lift = 6 in -30..=30;
        /// Half the first window of the NegaScout baseline.
        aspiration_window = 6 in 1..=200;

        // The TT.

        /// A stored bound gives way to one from a search this much shallower: the newer one was needed.
        depth_grace = 4 in 0..=10;
        /// A node that fails low with more moves than this is a TT-PV node if its parent is one.
        tt_pv_moves = 2 in 0..=20;
        /// On the main line, a stored bound foretells a cutoff only if it clears the pivot by this much.
        main_line_margin = 25 in 0..=100;

        // Pruning a whole node.

        /// Taken off the margin of reverse futility when none of our pieces is attacked.
        reverse_futility_safety = 22 in 0..=100;
        /// Sixteenths of the size of the correction, which are added to that margin.
        reverse_futility_correction = 16 in 0..=32;
        razor_depth = 3 in 0..=8;
        razor_slope = 180 in 0..=600;
        /// The lead that a null move needs is the base, plus the slope times the depth.
        null_move_base = 59 in 0..=400;
        null_move_slope = -2 in -30..=0;
        null_move_reduction = 5 in 2..=7;
        null_move_depth_divisor = 4 in 2..=8;
        /// The reduction grows by one for this much of a lead, up to the next number.
        null_move_eval_divisor = 120 in 50..=500;
        null_move_most_surplus = 4 in 0..=8;
        null_move_verify_depth = 14 in 4..=30;
        /// How far above the pivot ProbCut asks.
        probcut_margin = 116 in 0..=400;
        probcut_improving = 40 in 0..=100;
        probcut_reduction = 4 in 2..=7;
        /// Sixteenths of what the evaluation lacks that a capture has to win.
        probcut_see = 20 in 0..=48;
        /// From this depth on, a side that has only a desperado tries to prove a draw.
        desperado_depth = 8 in 1..=250;
        iterative_reduction_depth = 4 in 2..=250;

        // Pruning a move.

        late_move_base = 4 in 1..=200;
        /// Sixteenths of a move, times the square of the depth.
        late_move_square = 14 in 4..=40;
        /// Sixteenths of those moves that a node gets if it is not improving.
        late_move_worsening = 8 in 4..=16;
        futility_depth = 8 in 0..=20;
        futility_history_divisor = 207 in 16..=1024;
        /// The history that is assumed of the quiet moves before they are generated.
        futility_best_history = 20000 in 0..=900000;
        /// Sixteenths of the size of the correction, which are added to the futility margin.
        futility_correction = 14 in 0..=32;
        history_prune_depth = 4 in 0..=10;
        history_prune_slope = 4507 in 200..=90000;
        see_prune_depth = 10 in 0..=250;
        /// What a quiet move may lose by SEE, times the square of the depth, and a capture, times the depth.
        quiet_see_square = 18 in 2..=150;
        noisy_see_slope = 72 in 0..=250;

        // Quiescence.

        /// A stand-pat that clears the pivot by this much does not wait for the TT.
        stand_pat_margin = 40 in 0..=30000;
        /// How many moves are tried, beside checks.
        quiescence_moves = 2 in 1..=250;
        /// A capture has to net this, and so many 64ths of what a stand-pat lacks.
        quiescence_see_base = -72 in -200..=50;
        quiescence_see_deficit = 12 in 0..=64;

        // Singular extensions.

        singular_depth = 5 in 4..=200;
        /// The TT's bound may be this much shallower than the node.
        singular_depth_slack = 3 in 0..=8;
        /// The plies that a TT move loses if it is not singular.
        negative_extension = 2 in 0..=4;

        // Late-move reductions, in 1024ths of a ply.

        lmr_base = 1026 in 0..=3500;
        /// Multiplies ln(depth) ln(move number).
        lmr_slope = 566 in 0..=800;
        lmr_noisy = 900 in 0..=2500;
        lmr_check = 1200 in 0..=3000;
        lmr_evasion = 801 in 0..=2000;
        lmr_cut = 1187 in 0..=3000;
        /// Added to that if the node has no TT move.
        lmr_unknown = 1000 in 0..=3500;
        /// Added once more than so many of the node's moves have been refuted.
        lmr_cutoffs = 1200 in 0..=2500;
        lmr_cutoff_count = 2 in 0..=10;
        lmr_worsening = 600 in 0..=2000;
        /// For each centipawn of the correction.
        lmr_correction = 8 in 0..=32;
        lmr_history_divisor = 11 in 3..=40;
        lmr_capture_history_divisor = 15 in 3..=40;
        /// For a TT-PV node. The next two are added if the TT foretells a cutoff, and if
        /// it has one of this depth.
        lmr_tt_pv = 270 in 0..=2000;
        lmr_tt_pv_high = 500 in 0..=2000;
        lmr_tt_pv_deep = 500 in 0..=2000;
        /// For the PV nodes of the NegaScout baseline, and for the expected line of MTD(f).
        lmr_principal = 1300 in -1000..=4000;
        lmr_expected = 879 in -1000..=4000;
        /// For the captures, promotions and checks of the root.
        lmr_root_forcing = 1028 in 0..=2500;
        /// A reduced move that reaches the pivot is searched a ply deeper if it beats the best so far by
        /// the first margin, and a ply shallower if by less than the second.
        deeper_margin = 26 in 0..=150;
        shallower_margin = 4 in 0..=50;

        // Move ordering. The weights of histories are in sixteenths.

        /// The history by squares, in the score that pruning and reductions go by.
        squares_weight = 23 in 4..=32;
        /// The histories in the order of quiet moves: by squares, by the last move, by the moves four
        /// and six plies back, and by the pawns.
        order_squares = 22 in 4..=64;
        order_reply = 30 in 4..=64;
        order_older = 8 in 0..=24;
        order_pawns = 12 in 0..=24;
        /// For each centipawn that the move gains by the piece-square tables.
        order_gain = 176 in 0..=1500;
        order_killer = 9860 in 0..=60000;
        order_check = 21500 in 0..=150000;
        /// For moving a piece that stands to be lost, and against moving one to where it will be. A
        /// pawn counts half.
        order_escape = 26580 in 0..=150000;
        order_hanging = 37360 in 0..=200000;
        order_capture_history = 9 in 0..=32;
        /// What a capture may lose and still be tried before the quiet moves: this, and a centipawn for
        /// so much history.
        capture_allowance = 30 in -200..=200;
        capture_history_divisor = 50 in 16..=512;

        // What the histories learn. The bonus for a cutoff grows by the first number with each ply.

        history_bonus = 447 in 50..=800;
        history_bonus_limit = 2765 in 500..=5000;
        /// Sixteenths of that bonus which the moves before the cutoff lose.
        history_penalty = 26 in 4..=48;
        /// Sixteenths of it for a move whose answers all fail: as a capture, and by its squares.
        fail_low_capture = 4 in 0..=32;
        fail_low_bonus = 10 in 0..=64;
        /// Added to the last for each move before it, up to so many moves.
        fail_low_late = 1 in 0..=8;
        fail_low_latest = 14 in 0..=40;
        /// Added if the result is worse by the margin than this node's evaluation, or than its parent's.
        fail_low_surprise = 12 in 0..=64;
        fail_low_parent_surprise = 23 in 0..=96;
        surprise_margin = 50 in 0..=200;
        /// A cutoff from the TT rewards its move if the parent has tried fewer moves than this.
        tt_bonus_moves = 4 in 0..=10;
        /// A quiet move's bonus for each centipawn that it adds to the evaluation, and its limits.
        gain_bonus = 20 in 0..=60;
        gain_bonus_limit = 690 in 100..=4000;
        gain_penalty_limit = 290 in 100..=4000;

        // The clock.

        /// The share of the clock that a move should take is one in this.
        time_divisor = 21 in 10..=50;
        /// If each move costs more than it brings in, the reserve pays for this many of them.
        time_horizon = 62 in 10..=240;
        /// In percent of the planned time: what a move gets if none of the effort went into it.
        time_effort_base = 203 in 100..=300;
        time_effort_slope = 159 in 0..=200;
        /// In percent too: what a new best move gets, and how much less for each iteration that it lasts.
        time_novelty = 130 in 100..=200;
        time_stability = 7 in 0..=15;
        /// A move that is proved to have lost no more than this needs no further pass, once time is up.
        time_holding_margin = 10 in 0..=50;
    }

    // Each row reads `[with the tables, with the network]`.
    for each evaluator {
        // Margins, which are as wide as the evaluator's errors. A slope multiplies the depth, and a
        // square the square of the depth.

        /// The centipawns for 512 in the sum of the entries of the correction history.
        correction_scale = [17, 13] in 0..=64;
        /// Sixteenths of an error by which such an entry moves, and its limit.
        correction_step = [32, 12] in 4..=128;
        correction_step_limit = [44, 128] in 8..=256;
        /// Sixteenths of its surplus over the pivot that a cutoff claims without a full search.
        surplus_share = [11, 6] in 0..=16;
        reverse_futility_slope = [42, 10] in 0..=200;
        reverse_futility_square = [2, 4] in 0..=20;
        reverse_futility_improving = [37, 12] in 0..=150;
        futility_base = [20, 30] in -150..=300;
        futility_slope = [48, 45] in 10..=250;
        /// In sixteenths of a centipawn.
        singular_slope = [19, 9] in 2..=64;
        /// By how much all rivals of a singular move must fail for it to get a second ply.
        double_extension_margin = [17, 4] in -20..=200;

        // Terms that stand in for threats, which the network sees and the tables don't. Each acts
        // when one of our pieces is attacked by a cheaper one.

        /// A lead may not survive the threat, so reverse futility asks for so many 64ths of the piece.
        reverse_futility_danger = [15, 0] in 0..=64;
        /// A quiet move has to save the piece first, so it is expected to gain this much less.
        futility_danger = [56, 0] in 0..=200;
        /// A pass would lose the piece, so below this depth no null move is tried.
        null_move_danger_depth = [7, 0] in 0..=12;
    }
}
