//! The C library's way out of a process.

use std::ffi::{c_int, c_void};
use std::thread;
use std::time::Duration;

unsafe extern "C" {
    fn fflush(stream: *mut c_void) -> c_int;
    safe fn _exit(status: c_int) -> !;
}

pub fn exit_now(status: i64) -> ! {
    // A thread that waits for input holds the lock of its stream, and the flush would wait with it.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(Duration::from_millis(500));
        _exit(status as c_int)
    });
    // SAFETY: a null stream means every stream.
    unsafe { fflush(std::ptr::null_mut()) };
    // `exit` would run the destructors of an engine whose threads are still at work.
    _exit(status as c_int)
}
