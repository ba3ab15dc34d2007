use crate::support::punctual;

#[test]
fn a_study_prints_csv_and_nothing_else() {
    let outcome = punctual("study ratio --jobs 6,8 --machines 1,2,3 --instances 4 --iterations 5", b"");
    assert_eq!((outcome.succeeded, outcome.errors.as_str()), (true, ""));
    let rows: Vec<Vec<&str>> = outcome.out.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["jobs", "machines", "instances", "tabu", "ga", "f", "f_low", "f_high"]);
    assert_eq!((rows.len(), &rows[6][..3]), (7, &["8", "3", "4"][..]));
}

#[test]
fn every_flag_reaches_the_study() {
    let study =
        |flags: &str| punctual(&format!("study evolution --instances 3 --iterations 9{flags}"), b"").out;
    let usual = study("");
    assert_eq!(study(" --threads 3"), usual);
    for flags in [
        " --seed 2",
        " --jobs 9",
        " --machines 2",
        " --generator spread",
        " --sample 1",
        " --crossover pmx",
        " --ga-first greedy",
    ] {
        let changed = study(flags);
        assert!(changed != usual && changed.lines().count() == 11, "{flags}");
    }
}

#[test]
fn bad_settings_are_refused_with_their_cause() {
    for (arguments, cause) in [
        ("study figure9", "possible values: evolution, table2"),
        ("study table2 --jobs 10,20", "takes one number of jobs"),
        ("study ratio --machines 3,2", "in rising order"),
        ("study ratio --jobs 0,5", "there are no jobs"),
        ("study ratio --instances 0", "instances must be from 1 to 10000, not 0"),
        ("study ratio --time-limit 1", "takes no number of seconds"),
        ("study fair --time-limit NaN", "seconds must be from 0.001 to 600"),
        ("study tune --evaluations 99", "evaluations must be from 100"),
        ("study tune --training 0", "training instances must be from 1"),
        ("study evolution --instances 10000 --iterations 10000", "too many results"),
        ("study evolution --generator spread --range 2", "range must be from 0 to 1"),
        ("study crossover --population 1", "population must be from 2"),
        ("study crossover --crossover pmx", "runs both crossovers"),
        ("study tune --sample 1", "runs no tabu search"),
        ("export --format mps -", "possible values: lp"),
    ] {
        let outcome = punctual(arguments, b"");
        assert!(!outcome.succeeded && outcome.out.is_empty(), "{arguments}");
        assert!(outcome.errors.contains(cause), "{arguments}: {}", outcome.errors);
    }
}
