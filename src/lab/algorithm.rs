//! The algorithms under test. The MTD family is one driver with different pivot rules.

use super::setup::Setup;
use super::watch::Method;
use crate::search::PivotRule;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "lower")]
pub enum Algorithm {
    /// Alpha-beta with memory
    AlphaBeta,
    /// NegaScout with a full window
    NegaScout,
    /// NegaScout in an aspiration window
    Aspiration,
    /// MTD(f) as Plaat gives it
    Mtdf,
    /// MTD(f) with a step bonus
    #[value(name = "mtdf-step")]
    MtdfStep,
    /// MTD(f) with a step bonus, on one root move at a time
    #[value(name = "mtdf-move")]
    MtdfMove,
    /// MTD from +infinity
    Sss,
    /// MTD from -infinity
    Dual,
    /// MTD by bisection
    CStar,
}

impl Algorithm {
    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .map_or(String::new(), |value| value.get_name().to_owned())
    }

    pub fn method(self, setup: &Setup) -> Method {
        let in_grains =
            |centipawns: i32| (centipawns + setup.switches.grain - 1) / setup.switches.grain;
        let (tolerance, step) =
            (setup.tolerance / setup.switches.grain, PivotRule::Step(in_grains(setup.step_bonus)));
        let mtd = |rule| Method::Mtd { rule, tolerance };
        match self {
            Algorithm::AlphaBeta => Method::Wide { scouts: false, width: None },
            Algorithm::NegaScout => Method::Wide { scouts: true, width: None },
            Algorithm::Aspiration => {
                Method::Wide { scouts: true, width: Some(in_grains(setup.window)) }
            }
            Algorithm::Mtdf => mtd(PivotRule::Plain),
            Algorithm::MtdfStep => mtd(step),
            Algorithm::MtdfMove => Method::MtdByMove { rule: step, tolerance },
            Algorithm::Sss => mtd(PivotRule::Falling),
            Algorithm::Dual => mtd(PivotRule::Rising),
            Algorithm::CStar => mtd(PivotRule::Bisect),
        }
    }
}
