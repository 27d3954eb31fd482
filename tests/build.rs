//! Joins the tutorial's code blocks into the one program that they make.

use std::{env, fs, io, path::Path};

const TUTORIAL: &str = "../docs/tutorial.md";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={TUTORIAL}");
    let text = fs::read_to_string(TUTORIAL)?;
    let blocks = text.split("```rust").skip(1);
    let code: String = blocks
        .filter_map(|block| block.split("```").next())
        .collect();
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(
        Path::new(&folder).join("tutorial.md"),
        format!("```{code}```"),
    )
}
