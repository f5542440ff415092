//! Prints the passes with which MTD(f) closes in on the value of a position.
//!
//! Run it with `cargo run --example passes`, and any moves from the start: `-- e4 e5 Nf3`.

use zeroin::shakmaty::san::San;
use zeroin::{Engine, Game, Limits, Report, Request, Value};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut game = Game::default();
    for word in std::env::args().skip(1) {
        game.play_move(word.parse::<San>()?.to_move(game.position())?)?;
    }

    println!("depth   pivot  reached   lower   upper   nodes");
    let known = |bound: Option<Value>| bound.map_or(String::new(), |value| value.to_string());
    Engine::new().search(Request::new(game, Limits::default().depth(8)), |report| {
        if let Report::Pass(pass) = report {
            let (depth, pivot, nodes) = (pass.depth(), pass.pivot(), pass.nodes());
            let reached = if pass.failed_high() { "yes" } else { "no" };
            let (lower, upper) = (known(pass.lower_bound()), known(pass.upper_bound()));
            println!("{depth:>5} {pivot:>7} {reached:>8} {lower:>7} {upper:>7} {nodes:>7}");
        }
    });
    Ok(())
}
