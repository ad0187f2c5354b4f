//! What the fuzz targets share. `tests/tests/damaged_programs.rs` runs the same checks for a few seconds.

pub mod checks;
pub mod mutate;

/// A target that runs one of [`checks`]. Changed bytes seldom get past the reader, so most mutations change forms.
#[macro_export]
macro_rules! target {
    ($check:ident) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $crate::checks::$check(bytes));

        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            if seed % 3 == 0 {
                return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
            }
            let text = $crate::mutate::Mutator::new(seed.into()).mutate(&String::from_utf8_lossy(&data[..size]));
            let size = text.len().min(max_size);
            data[..size].copy_from_slice(&text.as_bytes()[..size]);
            size
        });
    };
}
