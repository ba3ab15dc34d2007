//! Means and ratios with 95% confidence intervals. Only + - * / and the square root are used, which
//! every platform rounds alike.

/// NaN stands for whatever too few samples leave unknown.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub value: f64,
    /// Half the interval's width.
    pub margin: f64,
}

impl Estimate {
    /// Student's interval.
    pub fn mean(samples: &[f64]) -> Self {
        let count = samples.len() as f64;
        let value = samples.iter().sum::<f64>() / count;
        let squares: f64 = samples.iter().map(|sample| (sample - value) * (sample - value)).sum();
        let error = (squares / (count - 1.0) / count).sqrt();
        Self { value, margin: student(samples.len().saturating_sub(1)) * error }
    }

    /// The ratio of the means of paired samples, with the delta method's interval. Unlike a mean of
    /// ratios, it survives an instance that costs 0.
    pub fn ratio(above: &[f64], below: &[f64]) -> Self {
        let base = Self::mean(below).value;
        let value = Self::mean(above).value / base;
        let residuals: Vec<f64> = above.iter().zip(below).map(|(a, b)| a - value * b).collect();
        Self { value, margin: Self::mean(&residuals).margin / base }
    }

    pub fn percent(self) -> Self {
        Self { value: 100.0 * self.value, margin: 100.0 * self.margin }
    }
}

/// The 97.5th percentile of Student's t: from a table, then by its series in 1 / `freedom`.
fn student(freedom: usize) -> f64 {
    const FEW: [f64; 6] = [f64::NAN, 12.7062, 4.3027, 3.1824, 2.7764, 2.5706];
    const SERIES: [f64; 5] = [1.58953, 2.55585, 2.82250, 2.37227, 1.959964];
    let series = || SERIES.iter().fold(0.0, |sum, term| sum / freedom as f64 + term);
    FEW.get(freedom).copied().unwrap_or_else(series)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::random::{Random, Stream};

    #[test]
    fn percentiles_are_those_of_the_printed_tables() {
        for (freedom, printed) in [(1, 12.706), (5, 2.571), (6, 2.447), (9, 2.262), (30, 2.042), (99, 1.984)]
        {
            assert!((student(freedom) - printed).abs() < 0.001, "{freedom}");
        }
    }

    #[test]
    fn intervals_hold_the_truth_19_times_in_20() {
        let (mut random, mut hits) = (Random::new(1, Stream::Generator), [0, 0]);
        for _ in 0..4000 {
            // The means are 1.5 and 3.5.
            let below: Vec<f64> = (0..12).map(|_| 1.0 + random.fraction()).collect();
            let above: Vec<f64> = below.iter().map(|shared| shared + 4.0 * random.fraction()).collect();
            let cases = [(Estimate::mean(&above), 3.5), (Estimate::ratio(&above, &below), 3.5 / 1.5)];
            for (hit, (estimate, truth)) in hits.iter_mut().zip(cases) {
                *hit += usize::from((estimate.value - truth).abs() <= estimate.margin);
            }
        }
        assert!(hits.iter().all(|hit| (3740..3860).contains(hit)), "{hits:?}");
    }
}
