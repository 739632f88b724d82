//! Parallel work whose result does not depend on the threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::error::Result;

/// `work` at each index below `count`, in order.
///
/// A thread that waits inside one job would otherwise steal the next, and hold two models at once.
pub fn in_parallel<T: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
    let worker = |_| std::iter::from_fn(take).map(|index| Ok((index, work(index)?))).collect();
    let workers = (0..rayon::current_num_threads()).into_par_iter().map(worker);
    let done: Vec<Vec<(usize, T)>> = workers.collect::<Result<_>>()?;
    let mut done: Vec<_> = done.into_iter().flatten().collect();
    done.sort_by_key(|(index, _)| *index);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}
