//! Writes the generated programs as `logic!` blocks.

use std::path::PathBuf;
use std::{env, fs};

use generator::Suite;

fn main() {
    for name in generator::SETTINGS {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join("programs.rs"), Suite::from_environment().rust()).expect("OUT_DIR is writable");
}
