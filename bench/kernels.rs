//! The two hot loops in vector and scalar form, as a program and as a wasm module. `bench/solver` times them.

use std::sync::Arc;

use punctual::{HybridOptions, HybridRun, Limits, Recipe, Spread, path_kernel, scan_kernel};

/// Kernel 0 is the hybrid's scan and 1 the bound's sweep. Both forms return the same checksum.
#[unsafe(no_mangle)]
pub extern "C" fn kernel(which: u32, vectorised: bool, repeats: u32) -> f64 {
    let recipe = Recipe::spread(200, 4, 1, Spread::default());
    let instance = Arc::new(recipe.generate().expect("a valid recipe"));
    let mut run = HybridRun::new(instance.clone(), HybridOptions::default(), Limits::iterations(2), 1)
        .expect("valid options");
    while run.step().is_some() {}
    [scan_kernel, path_kernel][which as usize](&instance, run.best(), vectorised, repeats)
}

fn main() {
    let numbers: Vec<u32> = std::env::args().skip(1).filter_map(|text| text.parse().ok()).collect();
    if let [which, vectorised, repeats] = numbers[..] {
        println!("{}", kernel(which, vectorised != 0, repeats));
    }
}
