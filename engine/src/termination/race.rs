//! Running searches on two threads, with the result that one thread would give.

use std::sync::Mutex;

use crate::{Budget, Cancel};

/// The results of the tasks in order, up to the first that is decisive. Each task has so many steps, and comes back
/// with those that it used, which are not counted in `budget`.
pub(super) fn in_order<T: Send>(
    steps: &[u64],
    is_parallel: bool,
    budget: &Budget,
    run: impl Fn(usize, &Budget) -> T + Sync,
    is_decisive: impl Fn(&T) -> bool + Sync,
) -> Vec<(T, u64)> {
    let tokens: Vec<Cancel> = steps.iter().map(|_| Cancel::default()).collect();
    let shares = steps.iter().zip(&tokens).map(|(&steps, token)| budget.fork(steps).with_cancel(token.clone()));
    let queue = Mutex::new(Vec::from_iter(shares).into_iter().enumerate());
    let work = || {
        let mut done = Vec::new();
        while let Some((task, share)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            if tokens[task].is_cancelled() {
                break;
            }
            let result = run(task, &share);
            if is_decisive(&result) {
                tokens[task + 1..].iter().for_each(Cancel::cancel);
            }
            done.push((task, (result, share.used())));
        }
        done
    };
    let mut done = if is_parallel && steps.len() > 1 {
        let (mut own, other) = both(work, work);
        own.extend(other);
        own
    } else {
        work()
    };
    done.sort_unstable_by_key(|result| result.0);
    let last = done.iter().position(|result| is_decisive(&result.1.0)).unwrap_or(done.len());
    done.into_iter().take(last + 1).map(|result| result.1).collect()
}

/// Runs `here` on this thread and `there` on another, or afterwards if there is no other to be had.
pub(crate) fn both<A, B: Send>(here: impl FnOnce() -> A, there: impl FnOnce() -> B + Send) -> (A, B) {
    let there = Mutex::new(Some(there));
    let run_there = || there.lock().ok().and_then(|mut there| there.take()).map(|there| there());
    std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, run_there);
        let own = here();
        let other = match helper {
            Ok(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run_there(),
        };
        (own, other.expect("exactly one thread takes the task"))
    })
}
