//! What each command does. This runs on the main thread, and never searches.

use std::ffi::OsStr;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use shakmaty::CastlingMode;

use super::command::{Command, Go};
use super::output::Output;
use super::reporter::{Reporter, Style};
use super::search_thread::SearchThread;
use crate::board::Game;
use crate::engine::{self, Request, Setting, options};
use crate::search::{Limits, StopToken};
use crate::text::quote;

const HELP: &str = "\
zeroin is a chess engine whose search is MTD(f). It has no board of its own: load it into a GUI
such as Cute Chess or Arena, which speaks the UCI protocol to it. By hand you might type:
  position startpos moves e2e4    set up a game
  d                               show the board
  go movetime 1000                think for a second
  uci                             list the options
  quit
Run 'zeroin --help' for test suites, analysis and the other tools.";

/// A `go` that may not have been answered yet.
struct Search {
    token: StopToken,
    running: Weak<()>,
    infinite: bool,
    on_clock: bool,
}

impl Search {
    fn waits_for_the_gui(&self) -> bool {
        self.infinite || self.token.is_pondering()
    }
}

pub struct Session {
    output: Output,
    engine: SearchThread,
    /// Or why the last `position` was refused.
    game: Result<Game, String>,
    searches: Vec<Search>,
    style: Style,
}

impl Session {
    pub fn new(output: Output) -> io::Result<Session> {
        let notices = output.clone();
        Ok(Session {
            output,
            engine: SearchThread::start(move |text| notices.remark(text))?,
            game: Ok(Game::default()),
            searches: Vec::new(),
            style: Style::default(),
        })
    }

    /// The rules that `UCI_Chess960` has chosen.
    pub fn castling_mode(&self) -> CastlingMode {
        CastlingMode::from_chess960(self.style.chess960)
    }

    pub fn execute(&mut self, command: Command) -> ControlFlow<()> {
        self.searches.retain(|search| search.running.strong_count() > 0);
        match command {
            Command::Uci => self.introduce(),
            Command::Debug(on) => self.style.debug.store(on, Relaxed),
            Command::IsReady => {
                // During a search that goes on, the answer is due at once. Otherwise it follows the
                // move of a stopped search, and the settings behind that.
                if self.searches.iter().all(|search| search.token.is_stopped()) {
                    self.engine.wait();
                }
                self.output.line("readyok");
            }
            Command::SetOption { name, value } => self.set_option(&name, &value),
            Command::NewGame => {
                // A search to a fixed limit may be one of a batch in a pipe, and is left to finish.
                self.stop_if(|search| search.waits_for_the_gui() || search.on_clock);
                self.engine.set(Setting::ClearHash);
            }
            Command::Position(game) => {
                self.game = game
                    .map(|game| *game)
                    .inspect_err(|cause| self.output.remark(&format!("position refused: {cause}")));
            }
            Command::Go(go) => self.go(&go),
            Command::Stop => self.stop_if(|_| true),
            Command::PonderHit => {
                self.searches.iter().for_each(|search| search.token.start_clock())
            }
            Command::Quit => {
                self.stop_if(|_| true);
                return ControlFlow::Break(());
            }
            Command::ShowBoard => match &self.game {
                Ok(game) => {
                    game.board().to_string().lines().for_each(|line| self.output.line(line))
                }
                Err(cause) => self.output.remark(&format!("no position: {cause}")),
            },
            Command::Help => HELP.lines().for_each(|line| self.output.line(line)),
        }
        ControlFlow::Continue(())
    }

    fn introduce(&self) {
        self.output.line(&format!("id name {}", engine::NAME));
        self.output.line("id author the zeroin developers");
        options::declarations().iter().for_each(|line| self.output.line(line));
        self.output.line("uciok");
    }

    fn set_option(&mut self, name: &str, value: &OsStr) {
        match Setting::parse(name, value) {
            Ok(Setting::Chess960(on)) => self.style.chess960 = on,
            Ok(Setting::ShowWdl(on)) => self.style.show_wdl = on,
            Ok(Setting::LogFile(path)) => {
                if let Err(error) = self.output.transcribe_to(path.as_deref()) {
                    let name = quote(&value.to_string_lossy());
                    self.output.remark(&format!("cannot write the log {name}: {error}"));
                }
            }
            Ok(setting) => self.engine.set(setting),
            Err(refusal) => self.output.remark(&format!("{refusal}; nothing has changed")),
        }
    }

    fn go(&mut self, go: &Go) {
        // The new search would wait for ever behind one of these.
        self.stop_if(Search::waits_for_the_gui);
        let board = self.game.as_ref().map(|game| game.board().clone()).unwrap_or_default();
        let (limits, infinite) = (go.limits(board.turn()), go.is_infinite());
        let mut request = self.request(limits, go.search_moves.as_deref()).over_uci(infinite);
        if go.ponder {
            request = request.pondering();
        } else {
            // The GUI's clock runs from now, even if the search has to wait its turn.
            request.stop_token().start_clock();
        }
        let (running, token) = (Arc::new(()), request.stop_token());
        self.searches.push(Search {
            token: token.clone(),
            running: Arc::downgrade(&running),
            infinite,
            on_clock: limits.clock.is_some(),
        });
        let (output, style) = (self.output.clone(), self.style.clone());
        let reporter = Reporter { output, style, board, token, running: Some(running) };
        self.engine.search(request, Box::new(reporter));
    }

    /// After a refused position this is a request without moves, which is answered with none.
    fn request(&self, limits: Limits, search_moves: Option<&[String]>) -> Request {
        let game = match &self.game {
            Ok(game) => game,
            Err(cause) => {
                self.output.remark(&format!("nothing to search: {cause}"));
                return Request::new(Game::default(), limits).root_moves(&[]);
            }
        };
        let mut chosen = Vec::new();
        for word in search_moves.unwrap_or_default() {
            match game.board().parse_uci(word) {
                Some(m) => chosen.push(m.into()),
                None => {
                    self.output.remark(&format!("searchmoves: {} is not a legal move", quote(word)))
                }
            }
        }
        if search_moves.is_some() && chosen.is_empty() {
            self.output.remark("searchmoves names no legal move, so all moves are searched");
        }
        let request = Request::new(game.clone(), limits);
        if chosen.is_empty() { request } else { request.root_moves(&chosen) }
    }

    fn stop_if(&self, condition: impl Fn(&Search) -> bool) {
        self.searches
            .iter()
            .filter(|search| condition(search))
            .for_each(|search| search.token.stop());
    }
}

/// When the input ends, a bounded search finishes and any other stops.
impl Drop for Session {
    fn drop(&mut self) {
        self.stop_if(|search| search.waits_for_the_gui() || self.output.is_closed());
    }
}
