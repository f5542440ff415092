//! The threads that search beside the first. They live from move to move, with their memories.

use std::io;
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender};

use super::guard;
use crate::search::{self, Memory, Task, Team};
use crate::table::Table;

enum Order {
    Search { task: Arc<Task>, table: Arc<Table>, team: Arc<Team>, done: Sender<String> },
    Forget,
}

/// A helper ends when its channel is dropped.
#[derive(Default)]
pub struct Helpers(Vec<Sender<Order>>);

impl Helpers {
    /// On failure, the threads that could be started stay.
    pub fn resize(&mut self, count: usize) -> io::Result<()> {
        self.0.truncate(count);
        while self.0.len() < count {
            let (rank, (orders, inbox)) = (self.0.len() + 1, crossbeam_channel::unbounded());
            super::spawn(format!("helper {rank}"), move || help(rank, &inbox))?;
            self.0.push(orders);
        }
        Ok(())
    }

    pub fn forget(&self) {
        self.0.iter().for_each(|helper| drop(helper.send(Order::Forget)));
    }

    /// Sets every helper to work until `team` is dismissed. The channel yields the message of any
    /// that panicked, and closes when all have let go of the table.
    pub fn start(
        &self,
        task: &Arc<Task>,
        table: &Arc<Table>,
        team: &Arc<Team>,
    ) -> Receiver<String> {
        let (done, all_done) = crossbeam_channel::unbounded();
        for helper in &self.0 {
            let (task, table, team, done) =
                (task.clone(), table.clone(), team.clone(), done.clone());
            helper.send(Order::Search { task, table, team, done }).ok();
        }
        all_done
    }
}

fn help(rank: usize, inbox: &Receiver<Order>) {
    let mut memory = Memory::default();
    for order in inbox {
        let Order::Search { task, table, team, done } = order else {
            memory.clear();
            continue;
        };
        let outcome =
            guard(|| search::search(&task, &table, &team, rank, &mut memory, &mut |_| {}));
        drop(table);
        if let Err(message) = outcome {
            done.send(message).ok();
        }
    }
}
