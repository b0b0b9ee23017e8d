//! Terms are many small allocations, on which mimalloc is much faster than the system's allocator.

use libmimalloc_sys::{mi_option_set, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` of `mimalloc.h`, for which the bindings have no name.
const PURGE_DELAY: mi_option_t = 15;

/// Gives freed memory back after 10 ms. By default it is kept for a second, which is as long as a
/// large edit takes, so the tables of reading, editing and printing would all add up.
#[expect(unsafe_code)]
pub fn free_promptly() {
    // SAFETY: it stores a number in mimalloc's table of options, and no other thread has started.
    unsafe { mi_option_set(PURGE_DELAY, 10) }
}
