//! Sorting by keys, in one place: each separate sort adds kilobytes to the wasm.

/// The indices from the least key to the greatest; equal keys stay in order.
pub(crate) fn order_by(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}

/// Sorts as [`order_by`] does. Whole-number keys above 2^53 may count as equal.
pub(crate) fn sort_by_key<T: Clone>(items: &mut Vec<T>, key: impl Fn(&T) -> f64) {
    let keys: Vec<f64> = items.iter().map(key).collect();
    *items = order_by(&keys).into_iter().map(|index| items[index].clone()).collect();
}
