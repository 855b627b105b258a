#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| pinfeed::checks::epson_9_pin(data));
