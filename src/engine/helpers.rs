//! The helper threads of Lazy SMP. They live from move to move, with their histories.

use std::io;
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender};

use super::workers::{builder, catch_panic};
use crate::search::{self, Shared, Task, ThreadData};
use crate::tt::TranspositionTable;

enum Order {
    /// A helper that panics sends the message on `done`.
    Search {
        task: Arc<Task>,
        tt: Arc<TranspositionTable>,
        shared: Arc<Shared>,
        done: Sender<String>,
    },
    NewGame,
}

#[derive(Default)]
pub struct Helpers {
    /// A helper ends when its channel is dropped.
    orders: Vec<Sender<Order>>,
    /// The last search, with a channel that closes when all helpers have left it.
    running: Option<(Arc<Shared>, Receiver<String>)>,
}

impl Helpers {
    /// On failure, the threads that could be started stay.
    pub fn resize(&mut self, count: usize) -> io::Result<()> {
        self.orders.truncate(count);
        while self.orders.len() < count {
            let (thread, (orders, inbox)) = (self.orders.len() + 1, crossbeam_channel::unbounded());
            // The data is allocated here, so that it counts before the next thread is allowed.
            let (builder, data) = (builder(&format!("helper {thread}"))?, ThreadData::default());
            builder.spawn(move || help(thread, data, &inbox))?;
            self.orders.push(orders);
        }
        Ok(())
    }

    pub fn new_game(&self) {
        self.orders.iter().for_each(|helper| drop(helper.send(Order::NewGame)));
    }

    /// Sets every helper to work on `task`, until `shared` tells them to stop.
    pub fn start(&mut self, task: &Arc<Task>, tt: &Arc<TranspositionTable>, shared: &Arc<Shared>) {
        if self.orders.is_empty() {
            return;
        }
        let (done, all_done) = crossbeam_channel::unbounded();
        for helper in &self.orders {
            let (task, tt, shared, done) = (task.clone(), tt.clone(), shared.clone(), done.clone());
            helper.send(Order::Search { task, tt, shared, done }).ok();
        }
        self.running = Some((shared.clone(), all_done));
    }

    /// Stops the helpers, waits until they have let go of the TT, and returns the messages of
    /// any that panicked. A search does not wait for this, so that its move is not delayed.
    pub fn finish(&mut self) -> Vec<String> {
        let Some((shared, all_done)) = self.running.take() else { return Vec::new() };
        shared.stop_helpers();
        all_done.into_iter().collect()
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        self.finish();
    }
}

fn help(thread: usize, mut data: ThreadData, inbox: &Receiver<Order>) {
    for order in inbox {
        let Order::Search { task, tt, shared, done } = order else {
            data.heuristics.clear();
            continue;
        };
        let outcome =
            catch_panic(|| search::search(&task, &tt, &shared, thread, &mut data, &mut |_| {}));
        drop(tt);
        if let Err(message) = outcome {
            done.send(message).ok();
        }
    }
}
