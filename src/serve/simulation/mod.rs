//! Tries the promise of `lifecycle` as databases are tried. The real rules, spooler and sender run against
//! a disk and a printer in memory, with a fault or a person's action possible at every step. The
//! paper that comes out is the judge, of the log too. `PINFEED_SEEDS` says how many runs to make, and
//! `PINFEED_FIRST_SEED` where to begin.

mod audit;
mod dice;
mod disk;
mod documents;
mod paper;
mod people;
mod printer;
mod world;

use world::World;

const USUAL_SEEDS: u64 = 400;
const STORMY_STEPS: usize = 500;
/// Far more than the work that can be left needs.
const MOST_CALM_STEPS: usize = 100_000;

#[test]
fn no_form_is_printed_twice_skipped_or_out_of_register() {
    let seeds = std::env::var("PINFEED_SEEDS").map_or(USUAL_SEEDS, |seeds| seeds.parse().unwrap());
    let first = std::env::var("PINFEED_FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut forms = 0;
    let mut recoveries = 0;
    for seed in first..first + seeds {
        let mut world = World::new(seed);
        for _ in 0..STORMY_STEPS {
            world.stormy_step();
        }
        let has_settled = (0..MOST_CALM_STEPS).any(|_| world.calm_step());
        assert!(has_settled, "seed {seed}: some jobs never print");
        forms += world.check_paper();
        world.check_log();
        recoveries += world.recoveries;
    }
    println!("{seeds} seeds: {forms} whole forms, {recoveries} recoveries");
    assert!(forms > 5 * seeds && recoveries > seeds, "{forms} forms, {recoveries} recoveries");
}
