//! Small searches that prove a mate or a draw. They use no evaluation, and prune nothing on a guess.

mod desperado;
pub mod mate;
