//! A small WebAssembly module that unpacks the console's large one. `page/payload.js` is its only caller.
//!
//! LZMA makes a page a quarter smaller than deflate does, and browsers have only deflate built in.

use std::cell::RefCell;

use bakebox::BUILD_ID;

/// `bakebox export` reads this section, and refuses a player that was built from other source.
#[cfg_attr(target_family = "wasm", unsafe(link_section = "bakebox.build"))]
#[used]
static BUILD: [u8; BUILD_ID.len()] = *BUILD_ID.as_bytes().first_chunk().unwrap();

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the buffer `length` bytes long, and returns where it starts.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the `.lzma` file in the buffer by its contents. Returns their length, or 0 if it is damaged.
#[unsafe(no_mangle)]
pub extern "C" fn unpack() -> usize {
    let packed = BUFFER.take();
    BUFFER.with_borrow_mut(|buffer| {
        lzma_rs::lzma_decompress(&mut &packed[..], buffer).map_or(0, |()| buffer.len())
    })
}
