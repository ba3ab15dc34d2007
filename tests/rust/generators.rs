use punctual::{GaOptions, GaRun, Limits, Recipe, Spread};
use serde_json::Value;

/// Links hold recipes. If this fails, stored links would open other instances.
#[test]
fn generators_are_frozen() {
    let mut everything = Spread::default();
    (everything.setups, everything.releases, everything.idle) = (true, true, true);
    let recipes = [
        Recipe::paper(200, 10, 1),
        Recipe::spread(50, 4, 2, Spread::default()),
        Recipe::spread(30, 3, u32::MAX, everything),
    ];
    let checksums = recipes.map(|recipe| {
        let data: Value = serde_json::from_str(&recipe.generate().unwrap().to_json()).unwrap();
        crc32fast::hash(data.to_string().as_bytes())
    });
    assert_eq!(checksums, [193135394, 406794033, 2591144345]);
}

#[test]
fn the_papers_generator_covers_exactly_its_ranges() {
    let data: Value = serde_json::from_str(&Recipe::paper(500, 1, 3).generate().unwrap().to_json()).unwrap();
    for (key, most) in [("processing", 10), ("weight", 10), ("due", 5)] {
        let seen: std::collections::BTreeSet<i64> =
            data["jobs"].as_array().unwrap().iter().map(|job| job[key].as_i64().unwrap()).collect();
        assert_eq!(seen, (1..=most).collect());
    }
}

#[test]
fn the_ga_reproduces_table_2() {
    let best = |seed| {
        let instance = Recipe::paper(200, 10, seed).generate().unwrap();
        let mut run =
            GaRun::new(instance.into(), GaOptions::default(), Limits::iterations(10), seed).unwrap();
        while run.step().is_some() {}
        run.best().objective().to_f64()
    };
    let mean = (0..100).map(best).sum::<f64>() / 100.0;
    println!("mean best at iteration 10: {mean}");
    assert!((mean / 54_381.0 - 1.0).abs() < 0.03, "{mean}");
}
