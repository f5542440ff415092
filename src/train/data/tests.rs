use super::*;

#[test]
fn pgn_scores_are_turned_to_whites_side_and_bad_or_forfeited_games_left_out() {
    let pgn = "[Round \"1\"]\n1. e5 {+0.10/3}\ne6 1-0\n[FEN \"4k3/8/8/8/8/8/r3P3/4K3 w - - 0 9\"]\n\
               9. e3 {book} a2a3 {+4.10/12\n0.1s} 10. Kd2 {-4.00/9} Rxe3 {+5.00/9} 0-1\n\
               [Termination \"time forfeit\"]\n1. e4 {+0.30/9} 1-0\n\
               [Round \"4\"]\n1. e4 {+0.30/9, Black loses on time} 1-0";
    let (mut data, mut bad) = (Data::new(Pst::built_in().clone()), Vec::new());
    data.read_from(pgn.as_bytes(), |line, _| bad.push(line)).unwrap();
    let read: Vec<_> =
        data.training.iter().map(|sample| (sample.score(), sample.result())).collect();
    assert_eq!((read, bad, data.lost_on_time), (vec![(-410, 0.0), (-400, 0.0)], vec![2], 2));
}

/// The scores that a won game gives with these comments on its moves, and the file's warning.
fn read_won_game(comments: [&str; 2]) -> (Vec<i16>, Option<String>) {
    let moves = ["e4", "a6", "d4", "a5", "c4", "h6", "Nf3", "h5", "Nc3", "b6"];
    let text: String = moves
        .iter()
        .zip(comments.iter().cycle())
        .map(|(m, comment)| format!("{m} {{{comment}}} "))
        .collect();
    let mut data = Data::new(Pst::built_in().clone());
    let warning =
        data.read_from(format!("[Event \"?\"]\n{text}1-0").as_bytes(), |_, _| {}).unwrap();
    (data.training.iter().map(|sample| sample.score()).collect(), warning)
}

#[test]
fn an_eval_is_for_white_and_scores_from_the_other_side_or_none_are_told() {
    let (scores, warning) = read_won_game(["[%eval 0.60]", "[%eval 0.70]"]);
    assert_eq!((&scores[..3], warning), (&[60, 70, 60][..], None));
    assert_eq!(read_won_game(["+0,60/9", "-0,70/9"]), ([60, 70].repeat(5), None));
    assert!(
        read_won_game(["+0.60/9", "+0.70/9"])
            .1
            .unwrap()
            .contains("Black to move seem to be from the other side")
    );
    assert!(read_won_game(["12 seconds", "book"]).1.unwrap().contains("no position with a score"));
}

#[test]
fn a_blunder_moves_the_targets_before_it_only_so_far() {
    let text =
        "4k3/8/8/8/8/8/4P3/4K3 w - - 0 1 | 0 | 1.0\n4k3/8/8/8/8/8/4P3/4K3 w - - 0 2 | 9000 | 1.0";
    let mut data = Data::new(Pst::built_in().clone());
    data.read_from(text.as_bytes(), |_, cause| panic!("{cause}")).unwrap();
    for (most_surprise, expected) in [(1.0, 0.75), (0.125, 0.5625)] {
        Targets { spread: 150.0, hindsight: 0.5, most_surprise, result_weight: 0.0 }
            .set(&mut data.training);
        assert_eq!(data.training[0].target(), expected);
    }
}

#[test]
fn games_are_held_out_whole_and_bad_lines_are_numbered() {
    let game = |plies: usize| {
        (1..=plies)
            .map(|n| format!("4k3/8/8/8/8/8/4P3/4K3 w - - 0 {n} | 90 | 1.0\n"))
            .collect::<String>()
    };
    let text =
        game(3) + &game(4) + "nonsense\n" + &game(2) + "4k3/8/8/8/8/8/4P3/4K3 w - - 0 9 | 90 | 0";
    let (mut data, mut bad) = (Data::new(Pst::built_in().clone()), Vec::new());
    data.read_from(text.as_bytes(), |line, _| bad.push(line)).unwrap();
    assert_eq!((data.games, data.training.len(), data.validation.len()), (3, 5, 4));
    assert_eq!((data.bad_lines, bad), (2, vec![8, 11]));
}
