//! The seismic coefficient at which something first gives way.

use crate::support::roots::threshold;

/// No search goes beyond this coefficient.
pub const LARGEST_KH: f64 = 4.0;
const SCAN_STEP: f64 = 0.125;
const HALVINGS: usize = 34;

/// The lowest `kh` that `fails`, to 1e-11: zero if rest does, none if [`LARGEST_KH`] does not.
pub fn lowest_kh(fails: impl Fn(f64) -> bool) -> Option<f64> {
    let scan = (0..).map(|step| f64::from(step) * SCAN_STEP);
    let failing = scan.take_while(|&kh| kh <= LARGEST_KH).find(|&kh| fails(kh))?;
    Some(if failing == 0.0 {
        0.0
    } else {
        threshold([failing - SCAN_STEP, failing], HALVINGS, fails)
    })
}
