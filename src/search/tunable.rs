//! The macro behind `params.rs`, which makes constants of the search's numbers, or with the `spsa`
//! feature UCI options.

/// A number that an option can change. The network's have `network_` before their names.
#[cfg(feature = "spsa")]
pub struct Tunable {
    pub name: &'static str,
    pub default: i32,
    pub range: std::ops::RangeInclusive<i32>,
    pub cell: &'static std::sync::atomic::AtomicI32,
}

macro_rules! tunable {
    (
        for each evaluator {
            $($(#[$doc:meta])* $name:ident = [$tables:literal, $network:literal] in $range:expr;)*
        }
        for both {
            $($(#[$shared_doc:meta])* $shared:ident = $value:literal in $shared_range:expr;)*
        }
    ) => {
        /// The numbers that the search uses with one evaluator.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: i32,)*
        }

        impl Params {
            #[cfg(any(test, not(feature = "spsa")))]
            pub const PST: Params = Params { $($name: $tables,)* };
            #[cfg(any(test, not(feature = "spsa")))]
            pub const NETWORK: Params = Params { $($name: $network,)* };

            /// The numbers of the network or of the tables, as the options have left them.
            #[cfg(feature = "spsa")]
            pub fn tuned(is_network: bool) -> Params {
                Params { $($name: cells::read(&cells::$name[usize::from(is_network)]),)* }
            }
        }

        $(
            $(#[$shared_doc])*
            pub fn $shared() -> i32 {
                #[cfg(feature = "spsa")]
                return cells::read(&cells::$shared);
                #[cfg(not(feature = "spsa"))]
                return $value;
            }
        )*

        #[cfg(feature = "spsa")]
        #[allow(non_upper_case_globals)]
        mod cells {
            use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

            $(pub static $name: [AtomicI32; 2] = [AtomicI32::new($tables), AtomicI32::new($network)];)*
            $(pub static $shared: AtomicI32 = AtomicI32::new($value);)*

            pub fn read(cell: &AtomicI32) -> i32 {
                cell.load(Relaxed)
            }
        }

        #[cfg(feature = "spsa")]
        pub static ALL: &[super::tunable::Tunable] = {
            use super::tunable::Tunable;
            &[
                $(Tunable { name: stringify!($name), default: $tables, range: $range, cell: &cells::$name[0] },)*
                $(Tunable { name: concat!("network_", stringify!($name)), default: $network, range: $range, cell: &cells::$name[1] },)*
                $(Tunable { name: stringify!($shared), default: $value, range: $shared_range, cell: &cells::$shared },)*
            ]
        };
    };
}

pub(super) use tunable;
