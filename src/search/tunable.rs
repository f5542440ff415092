//! The macro behind `params.rs`, which makes constants of the search's numbers, or with the `spsa`
//! feature UCI options.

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

        /// The numbers of the tables, and those of the network.
        pub const DEFAULTS: [Params; 2] = {
            let tables = Params { $($name: $value,)* $($own: $tables,)* };
            [tables, Params { $($own: $network,)* ..tables }]
        };

        /// The same, as the options have left them.
        pub static TUNED: std::sync::Mutex<[Params; 2]> = std::sync::Mutex::new(DEFAULTS);

        impl Params {
            /// The test of a rule starts from this, and fills in its own numbers.
            #[cfg(test)]
            pub const ZERO: Params = Params { $($name: 0,)* $($own: 0,)* };

            /// The numbers of the network, or else of the tables.
            pub fn of(is_network: bool) -> Params {
                let both = if cfg!(feature = "spsa") { *TUNED.lock().unwrap() } else { DEFAULTS };
                both[usize::from(is_network)]
            }
        }

        /// The name, default and range of an option, and how it is set.
        #[cfg(feature = "spsa")]
        type Tunable = (&'static str, i32, std::ops::RangeInclusive<i32>, fn(&mut [Params; 2], i32));

        /// If the network has a number of its own, that has `network_` before its name.
        #[cfg(feature = "spsa")]
        pub static OPTIONS: &[Tunable] = &[
            $((stringify!($name), $value, $range, |both, to| (both[0].$name, both[1].$name) = (to, to)),)*
            $((stringify!($own), $tables, $own_range, |both, to| both[0].$own = to),)*
            $((concat!("network_", stringify!($own)), $network, $own_range, |both, to| both[1].$own = to),)*
        ];
    };
}

pub(super) use tunable;
