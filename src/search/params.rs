//! Every tunable number of the search, in one table.
//!
//! Many of the rules, and their starting numbers, were learned from the engine Reckless, and some
//! from Stockfish. The numbers have since been tuned in zeroin's own games.
//!
//! The rules are the same for both evaluators, and each brings its own numbers: a row reads
//! `[with the tables, with the network]`. Scores are in centipawns, depths in plies, and
//! reductions in 1024ths of a ply. A row that ranges from 0 to 1 turns a rule off or on.

super::tunable::tunable! {
    for each evaluator {
        // The driver.

        /// An iteration ends when its bounds are this close.
        tolerance = [10, 10] in 0..=100;
        /// The tolerance grows by one for this much of the score.
        tolerance_score_divisor = [33, 32] in 4..=2000;
        /// It also grows by the square of the score over this, and by the distance of the score from
        /// the first guess over that.
        tolerance_square_divisor = [8000, 8000] in 1000..=100000;
        tolerance_swing_divisor = [8, 8] in 2..=100;
        /// Divided by the depth and added to the tolerance: shallow values are not worth pinning down.
        tolerance_shallow = [78, 73] in 0..=300;
        /// The first step bonus, which doubles from there.
        step_bonus = [17, 16] in 0..=100;
        /// How far above the guess the first pivot stands.
        first_pivot_lift = [6, 6] in -30..=30;
        /// The percent of all nodes by which this tree favours the best move more than the clock's rule
        /// expects. That much is no sign of an easy move.
        effort_discount = [0, 11] in 0..=30;
        /// Half the first window of the NegaScout baseline.
        aspiration_window = [6, 7] in 1..=200;

        // The TT.

        /// A stored bound gives way to one from a search this much shallower: the newer one was needed.
        depth_grace = [2, 3] in 0..=10;
        /// Whether the expected line refuses all cutoffs from the TT.
        walks_expected_line = [0, 1] in 0..=1;
        /// Whether a later move that reaches the pivot there is tested again, as the new expected line.
        confirms_expected_line = [0, 1] in 0..=1;

        // The evaluation.

        correction_weight = [36, 45] in 0..=128;
        correction_rate = [31, 23] in 2..=96;

        // Whole nodes. A margin is its base, plus its slope times the depth, plus its square times
        // the square of the depth.

        reverse_futility_depth = [8, 250] in 0..=250;
        reverse_futility_base = [0, -8] in -100..=100;
        reverse_futility_slope = [61, 10] in 0..=200;
        reverse_futility_square = [0, 4] in 0..=20;
        reverse_futility_improving = [37, 12] in 0..=150;
        /// 64ths of an endangered piece's value.
        reverse_futility_danger = [15, 0] in 0..=64;
        /// Taken off when none of our pieces is attacked.
        reverse_futility_safety = [20, 24] in 0..=100;
        /// Sixteenths of the size of the correction.
        reverse_futility_correction = [0, 10] in 0..=32;
        /// Sixteenths of its surplus over the pivot that a pruned node may claim.
        pruned_trust = [9, 5] in 0..=16;
        razor_depth = [3, 8] in 0..=8;
        razor_base = [0, 111] in 0..=600;
        razor_slope = [185, 0] in 0..=600;
        razor_square = [0, 112] in 0..=300;
        null_move_depth = [3, 1] in 1..=8;
        null_move_base = [0, 59] in 0..=400;
        null_move_slope = [0, -2] in -30..=0;
        /// Added to the margin at a node that has been on the main line.
        null_move_main = [0, 50] in 0..=200;
        null_move_reduction = [4, 5] in 2..=7;
        null_move_depth_divisor = [4, 4] in 2..=8;
        /// The reduction grows by one for this much surplus, up to the next number.
        null_move_eval_divisor = [153, 120] in 50..=500;
        null_move_most_surplus = [3, 4] in 0..=8;
        /// Below this depth a side with an endangered piece does not pass.
        null_move_danger_depth = [7, 0] in 0..=12;
        null_move_verify_depth = [12, 16] in 4..=30;
        /// How far above the pivot ProbCut asks.
        probcut_margin = [120, 112] in 0..=400;
        probcut_improving = [39, 41] in 0..=100;
        probcut_reduction = [4, 4] in 2..=7;
        /// Sixteenths of what the evaluation lacks that a capture has to win.
        probcut_exchange = [16, 26] in 0..=48;
        probcut_trust = [12, 12] in 0..=16;
        /// From this depth on, a side that has only a desperado tries to prove a draw.
        desperado_depth = [8, 8] in 1..=250;
        iterative_reduction_depth = [4, 250] in 2..=250;

        // Single moves. Their history counts in 1024ths, or by a divisor.

        /// Whether moves may be left out in check, outside small endings.
        prunes_evasions = [1, 0] in 0..=1;
        late_move_base = [4, 2] in 1..=200;
        /// In sixteenths of a move.
        late_move_square = [14, 21] in 4..=40;
        /// Sixteenths of those moves that a node gets if it is not improving.
        late_move_worsening = [8, 16] in 4..=16;
        /// Sixteenths of its base reduction that the margins of a quiet move take off its depth.
        margin_reduction = [16, 0] in 0..=16;
        futility_depth = [8, 12] in 0..=20;
        futility_base = [20, -22] in -150..=300;
        futility_slope = [54, 38] in 10..=250;
        futility_danger = [56, 0] in 0..=200;
        futility_history_divisor = [207, 40] in 16..=1024;
        /// Added when the evaluation reaches the pivot.
        futility_ahead = [0, 36] in 0..=150;
        /// Sixteenths of the size of the correction.
        futility_correction = [0, 9] in 0..=32;
        capture_futility_depth = [0, 10] in 0..=16;
        capture_futility_base = [0, 10] in -100..=300;
        capture_futility_slope = [90, 37] in 10..=300;
        capture_futility_history = [0, 31] in 0..=100;
        history_prune_depth = [4, 4] in 0..=10;
        history_prune_slope = [4507, 971] in 200..=90000;
        exchange_prune_depth = [10, 250] in 0..=250;
        quiet_exchange_base = [0, -57] in -200..=100;
        quiet_exchange_slope = [0, -21] in -100..=100;
        quiet_exchange_square = [18, 10] in 2..=150;
        noisy_exchange_slope = [72, 27] in 0..=250;
        noisy_exchange_square = [0, 6] in 0..=30;
        exchange_history = [0, 22] in 0..=100;

        // Quiescence.

        /// Sixteenths of their surplus over the pivot that a stand-pat and a capture may claim.
        stand_pat_trust = [16, 3] in 0..=16;
        quiescence_trust = [16, 8] in 0..=16;
        /// How many moves are tried, beside checks.
        quiescence_moves = [3, 2] in 1..=250;
        /// The quiet checks of a leaf: 0 for none, 1 for those that leave the king no flight, 2 for all.
        quiescence_checks = [2, 1] in 0..=2;
        /// Delta pruning: a capture may gain this, and so many sixteenths of its victim's value.
        delta_margin = [112, 1000] in 0..=1000;
        delta_gain = [24, 24] in 12..=40;
        /// A capture has to net this, and so many 64ths of what a stand-pat lacks.
        quiescence_exchange_base = [-50, -67] in -200..=50;
        quiescence_exchange_deficit = [10, 14] in 0..=64;

        // Extensions.

        check_extension = [1, 0] in 0..=1;
        singular_depth = [5, 6] in 4..=200;
        /// In sixteenths of a centipawn for each ply of depth.
        singular_slope = [19, 7] in 2..=64;
        /// Added to that at a node that has been on the main line, and is not now.
        singular_slope_main = [0, 7] in 0..=64;
        /// By how much all rivals must fail for a second ply, and for a third.
        double_extension_margin = [17, -4] in -20..=200;
        triple_extension_margin = [40, 10] in -20..=200;
        /// Added to both on the main line.
        main_extension_margin = [0, 99] in 0..=300;
        /// The most that a singular move is extended: off the main line, and on it.
        most_extension = [2, 3] in 1..=3;
        most_main_extension = [1, 3] in 1..=3;
        multi_cut_trust = [16, 10] in 0..=16;
        /// What a TT move loses if it is not singular.
        negative_extension = [0, 3] in 0..=4;

        // Reductions.

        reduction_depth = [3, 2] in 2..=6;
        reduction_base = [1026, 1771] in 0..=3500;
        /// Multiplies ln(depth) ln(move number).
        reduction_slope = [566, 0] in 0..=800;
        /// For each doubling of the depth.
        reduction_doubling = [0, 265] in 0..=800;
        reduction_noisy = [918, 831] in 0..=2500;
        reduction_check = [1862, 948] in 0..=3000;
        reduction_evasion = [801, 0] in 0..=2000;
        reduction_cut = [1187, 1807] in 0..=3000;
        /// Added to that if the node has no TT move.
        reduction_unknown = [0, 2160] in 0..=3500;
        reduction_cutoffs = [1108, 1368] in 0..=2500;
        reduction_worsening = [612, 560] in 0..=2000;
        /// For each centipawn of the correction.
        reduction_correction = [0, 8] in 0..=32;
        reduction_history_divisor = [16, 6] in 3..=40;
        reduction_capture_history_divisor = [15, 10] in 3..=40;
        /// If the TT has a bound below the pivot, and if it has only shallower ones.
        reduction_table_low = [0, 453] in 0..=1500;
        reduction_table_shallow = [0, 320] in 0..=1500;
        /// For a node that has been on the main line. The next two are added if the TT has a bound
        /// that reaches the pivot, and if it has one of this depth.
        reduction_main = [239, 312] in 0..=2000;
        reduction_main_high = [402, 610] in 0..=2000;
        reduction_main_deep = [399, 698] in 0..=2000;
        /// For the PV nodes of the NegaScout baseline, and for the expected line of MTD(f).
        reduction_principal = [1800, 790] in -1000..=4000;
        reduction_expected = [0, 879] in -1000..=4000;
        /// For the root of MTD(f), and again for the nodes of its expected line from `expected_depth` on.
        reduction_expected_top = [1002, 0] in 0..=2500;
        expected_depth = [7, 7] in 3..=20;
        /// For the captures, promotions and checks of the root.
        reduction_root_forcing = [1028, 0] in 0..=2500;
        /// The plies that a negative reduction may add, and those that the main line always adds.
        most_lengthening = [0, 2] in 0..=2;
        main_line_lengthening = [0, 2] in 0..=3;
        /// A first move loses a ply for each step of its reduction, up to the most. The TT's
        /// own move is spared one step.
        first_move_step = [3900, 3840] in 2000..=8000;
        first_move_most = [0, 2] in 0..=3;
        /// Whether a reduced move that reaches the pivot is searched one deeper if it beats the best so
        /// far by the first margin, and one shallower if by less than the second.
        adjusts_research = [0, 1] in 0..=1;
        deeper_margin = [25, 27] in 0..=150;
        shallower_margin = [4, 4] in 0..=50;
        /// Whether a reduction is revised by what the move has gained. A move that gains gets a
        /// ply back if it was reduced by the first number, and one that loses more than the
        /// second is reduced again.
        revises_reductions = [0, 1] in 0..=1;
        revision_reduction = [2250, 2310] in 0..=6000;
        revision_margin = [26, 27] in 0..=300;

        // The order of moves. Weights are in sixteenths.

        /// The history by squares, in the score that pruning and reductions go by.
        squares_weight = [23, 8] in 4..=32;
        /// The histories in the order of quiet moves: by squares, by the last move, by the moves four
        /// and six plies back, by the pawns, and by the pieces that are attacked.
        order_squares = [27, 22] in 4..=64;
        order_reply = [16, 30] in 4..=64;
        order_older = [12, 8] in 0..=24;
        order_pawns = [8, 12] in 0..=24;
        order_threats = [0, 11] in 0..=32;
        /// For each centipawn that the move gains by the piece-square tables.
        order_gain = [0, 176] in 0..=1500;
        /// Whether the killer is tried before the quiet moves are generated. If not, it gets a bonus.
        tries_killer_first = [1, 0] in 0..=1;
        order_killer = [0, 9860] in 0..=60000;
        order_check = [8000, 21500] in 0..=150000;
        /// For attacking a bigger or an undefended piece from a safe square.
        order_attack = [0, 11350] in 0..=80000;
        /// Whether a piece may stand to be lost for want of defenders, and not only to a cheaper one.
        counts_defenders = [0, 1] in 0..=1;
        /// For moving a piece that stands to be lost, and against moving one to where it will be. A
        /// pawn counts half.
        order_escape = [12500, 26580] in 0..=150000;
        order_hanging = [11000, 37360] in 0..=200000;
        /// For defending a piece that is attacked and has no defender, and against moving the only one.
        order_defence = [0, 16160] in 0..=100000;
        order_desertion = [0, 9460] in 0..=60000;
        order_capture_history = [9, 12] in 0..=32;
        /// What a capture may lose and still be tried before the quiet moves: this, so many sixteenths
        /// of its victim, and a centipawn for so much history.
        capture_allowance = [30, -93] in -200..=200;
        capture_allowance_victim = [0, 5] in 0..=16;
        capture_history_divisor = [50, 77] in 16..=512;

        // What the histories learn. All but the first two are sixteenths of the bonus.

        history_bonus = [447, 416] in 50..=800;
        history_bonus_limit = [2765, 3360] in 500..=5000;
        history_penalty = [26, 12] in 4..=48;
        continuation_bonus = [16, 5] in 1..=32;
        continuation_penalty = [26, 16] in 1..=48;
        capture_bonus = [17, 5] in 1..=32;
        capture_penalty = [26, 8] in 1..=48;
        /// For a first move that a cutoff refutes.
        refuted_penalty = [6, 4] in 0..=32;
        /// For a move whose answers all fail: as a continuation, as a capture, and by its squares.
        fail_low_continuation = [16, 5] in 0..=32;
        fail_low_capture = [4, 3] in 0..=32;
        fail_low_bonus = [10, 15] in 0..=64;
        /// Added to the last for each move before it, and if the result is a surprise by the margin to
        /// this node's evaluation, or to its parent's.
        fail_low_late = [1, 2] in 0..=8;
        fail_low_surprise = [12, 18] in 0..=64;
        fail_low_parent_surprise = [23, 39] in 0..=96;
        surprise_margin = [50, 50] in 0..=200;
        /// The most that a continuation is penalised at once.
        continuation_penalty_limit = [16000, 840] in 200..=16000;
        /// A cutoff from the TT rewards its move if the parent has tried fewer moves than this.
        table_bonus_moves = [4, 4] in 0..=10;
        /// A quiet move's bonus for each centipawn that it adds to the evaluation, and its limits.
        gain_bonus = [20, 30] in 0..=60;
        gain_bonus_limit = [674, 714] in 100..=4000;
        gain_penalty_limit = [299, 285] in 100..=4000;
    }

    for both {
        /// The share of the clock that a move should take is one in this.
        time_divisor = 21 in 10..=50;
        /// If each move costs more than it brings in, the reserve pays for this many of them.
        time_horizon = 62 in 10..=240;
        /// In percent of the planned time: what a move gets if none of the effort went into it.
        time_effort_base = 203 in 100..=300;
        time_effort_slope = 159 in 0..=200;
        /// A move that is proved to have lost no more than this needs no further pass, once time is up.
        time_holding_margin = 10 in 0..=50;
    }
}
