use crate::support::{check_result, punctual, solve};

const TWO_PRESSES: &str = include_str!("../samples/instance-v1.json");

#[test]
fn the_awkward_inputs_solve_to_their_optima() {
    let expected = include_str!("../inputs/expected.csv");
    let cases: Vec<Vec<&str>> = expected.lines().map(|line| line.split(',').collect()).collect();
    let cases: Vec<_> = cases.iter().filter(|case| case[0].ends_with(".json")).collect();
    assert_eq!(cases.len(), 8);
    for (case, (algorithm, iterations)) in
        cases.iter().flat_map(|case| [("hybrid", 10), ("tabu", 200), ("ga", 2000)].map(|run| (case, run)))
    {
        let path = format!("tests/inputs/{}", case[0]);
        let result = solve(&format!("{path} --algorithm {algorithm} --seed 1 --iterations {iterations}"), "");
        assert_eq!(result["objective"].to_string(), case[1], "{path} with {algorithm}");
        assert_eq!(result["optimal"], true);
        check_result(&std::fs::read_to_string(path).unwrap(), &result);
    }
}

#[test]
fn the_frozen_instance_sample_still_reads_whole() {
    let result = solve("- --iterations 10", TWO_PRESSES);
    assert_eq!(
        (&result["objective"], &result["lower_bound"], &result["optimal"]),
        (&0.into(), &0.into(), &true.into())
    );
    check_result(TWO_PRESSES, &result);
}

#[test]
fn flags_override_idle_time() {
    assert_eq!(solve("tests/inputs/one-job.json --no-idle", "")["objective"], 1);
    let path = "tests/inputs/common-due-1m-noidle.json";
    assert_eq!(solve(&format!("{path} --idle --seed 1 --iterations 20"), "")["objective"], 360);
}

#[test]
fn decimals_come_back_exactly() {
    // 0.1 + 0.2 late by 0.25, at 0.07: floats would give 0.017500000000000005.
    let json = r#"{"version": 1, "machines": ["M"], "jobs": [
        {"name": "A", "processing": 0.2, "release": 0.1, "due": 0.05, "weight": 0.07}]}"#;
    let out = punctual("solve - --json", json.as_bytes()).out;
    assert!(out.contains("\"objective\": 0.0175,") && out.contains("\"start\": 0.1, \"end\": 0.3}"), "{out}");
}

#[test]
fn a_generated_instance_with_every_feature_solves_and_the_shown_seed_replays() {
    let instance =
        punctual("generate --generator spread --jobs 30 --machines 4 --setups --releases --idle", b"").out;
    for algorithm in ["hybrid", "tabu", "ga"] {
        let arguments = format!("- --algorithm {algorithm} --iterations 5 --no-bound");
        let first = solve(&arguments, &instance);
        check_result(&instance, &first);
        assert_eq!(
            solve(&format!("{arguments} --seed {}", first["seed"]), &instance)["schedule"],
            first["schedule"]
        );
    }
}

#[test]
fn the_table_lists_each_job() {
    let out = punctual("solve - --iterations 10 --seed 1", TWO_PRESSES.as_bytes()).out;
    let lids: Vec<&str> = out.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(lids, ["Press", "A", "Lids", "1", "4", "4", "0", "0"]);
    assert!(out.contains("Total cost 0, optimal"), "{out}");
}

#[test]
fn bad_input_fails_with_its_cause_and_place() {
    for (arguments, cause) in [
        ("solve missing.json", "missing.json: No such file"),
        ("solve - --time-limit NaN", "time limit"),
        ("solve - --algorithm ga --population 1", "population must be from 2"),
        ("solve - --threads 0", "--threads"),
        ("generate --jobs 0", "no jobs"),
        ("generate --setups", "--generator spread"),
    ] {
        let outcome = punctual(arguments, TWO_PRESSES.as_bytes());
        assert!(
            !outcome.succeeded && outcome.out.is_empty() && outcome.errors.contains(cause),
            "{}",
            outcome.errors
        );
    }
}
