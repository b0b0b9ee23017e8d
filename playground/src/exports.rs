//! What `app/page/src/worker.js` calls. It writes a route, a line break and a request into the
//! buffer, and reads the reply from there.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::time::Duration;

use crate::Playground;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn progress(cases: f64);
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::new(Playground::new(
        || Duration::from_secs_f64(milliseconds() / 1000.0),
        |cases| progress(cases as f64),
    ));
}

/// Makes the buffer this long, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Gives the length of the reply.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    let message = String::from_utf8(BUFFER.take()).unwrap_or_default();
    let (route, request) = message.split_once('\n').unwrap_or_default();
    let reply = PLAYGROUND.with_borrow_mut(|it| it.answer(route, request));
    let length = reply.len();
    BUFFER.set(reply.into_bytes());
    length
}
