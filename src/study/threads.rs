//! A study on native threads.

use std::sync::{Mutex, mpsc};

use super::Study;
use crate::model::Error;

impl Study {
    /// Runs every trial, and asks `watch` after each whether to go on.
    pub fn finish(
        &mut self,
        threads: usize,
        clock: &(dyn Fn() -> f64 + Sync),
        watch: &mut dyn FnMut(&Self) -> bool,
    ) -> Result<(), Error> {
        let settings = &self.settings().clone();
        let (orders, queue) = mpsc::channel();
        let queue = &Mutex::new(queue);
        let next_order = move || queue.lock().ok()?.recv().ok();
        std::thread::scope(move |scope| {
            let (deliver, results) = mpsc::channel();
            for _ in 0..threads {
                let deliver = deliver.clone();
                scope.spawn(move || {
                    while let Some(trial) = next_order()
                        && deliver.send((trial, settings.run(trial, clock))).is_ok()
                    {}
                });
            }
            drop(deliver);
            while self.done() < self.total() {
                while let Some(trial) = self.take() {
                    orders.send(trial).map_err(Error::new)?;
                }
                let (trial, numbers) = results.recv().map_err(Error::new)?;
                self.record(trial.index, numbers?)?;
                if !watch(self) {
                    break;
                }
            }
            Ok(())
        })
    }
}
