//! Loads `pinfeed serve`, for `make bench`: `load PINFEED SAMPLES`.

mod archive;
mod bench;
mod client;
mod kills;
mod mixed;
mod waiting;

use bench::Bench;
use std::path::Path;

fn main() {
    let [_, pinfeed, samples] = &std::env::args().collect::<Vec<_>>()[..] else {
        panic!("usage: load PINFEED SAMPLES")
    };
    mixed::run(&Bench::new(pinfeed), Path::new(samples));
    kills::run(&Bench::new(pinfeed));
    waiting::run(pinfeed);
    archive::run(pinfeed, Path::new(samples));
}
