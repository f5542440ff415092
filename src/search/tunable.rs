//! The macro behind `params.rs`, which makes constants of the search's numbers, or with the `spsa`
//! feature UCI options.

/// A number that an option can change. If the network has its own, that has `network_` before its name.
#[cfg(feature = "spsa")]
pub struct Tunable {
    pub name: &'static str,
    pub default: i32,
    pub range: std::ops::RangeInclusive<i32>,
    pub cell: &'static std::sync::atomic::AtomicI32,
}

macro_rules! tunable {
    (
        for both evaluators {
            $($(#[$doc:meta])* $name:ident = $value:literal in $range:expr;)*
        }
        for each evaluator {
            $($(#[$own_doc:meta])* $own:ident = [$tables:literal, $network:literal] in $own_range:expr;)*
        }
    ) => {
        /// The numbers that the search uses with one evaluator.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: i32,)*
            $($(#[$own_doc])* pub $own: i32,)*
        }

        impl Params {
            /// The test of a rule starts from this, and fills in its own numbers.
            #[cfg(test)]
            pub const ZERO: Params = Params { $($name: 0,)* $($own: 0,)* };

            /// The numbers of the network, or else of the tables.
            #[cfg(not(feature = "spsa"))]
            #[inline(always)]
            pub fn of(is_network: bool) -> &'static Params {
                const PST: Params = Params { $($name: $value,)* $($own: $tables,)* };
                if is_network { &Params { $($own: $network,)* ..PST } } else { &PST }
            }

            /// The numbers of the network, or else of the tables, as the options have left them.
            #[cfg(feature = "spsa")]
            pub fn of(is_network: bool) -> Params {
                use std::sync::atomic::Ordering::Relaxed;
                Params {
                    $($name: cells::$name.load(Relaxed),)*
                    $($own: cells::$own[usize::from(is_network)].load(Relaxed),)*
                }
            }
        }

        #[cfg(feature = "spsa")]
        #[allow(non_upper_case_globals)]
        mod cells {
            use std::sync::atomic::AtomicI32;

            $(pub static $name: AtomicI32 = AtomicI32::new($value);)*
            $(pub static $own: [AtomicI32; 2] = [AtomicI32::new($tables), AtomicI32::new($network)];)*
        }

        #[cfg(feature = "spsa")]
        pub static ALL: &[super::tunable::Tunable] = {
            use super::tunable::Tunable;
            &[
                $(Tunable { name: stringify!($name), default: $value, range: $range, cell: &cells::$name },)*
                $(Tunable { name: stringify!($own), default: $tables, range: $own_range, cell: &cells::$own[0] },)*
                $(Tunable { name: concat!("network_", stringify!($own)), default: $network, range: $own_range, cell: &cells::$own[1] },)*
            ]
        };
    };
}

pub(super) use tunable;
