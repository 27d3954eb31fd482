//! `random-lua DIR COUNT` writes seeded random programs, for comparing lua-lint with luacheck.

#[path = "../tests/lint/generate.rs"]
mod generate;

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, folder, count] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: random-lua DIR COUNT".into());
    };
    fs::create_dir_all(folder)?;
    for seed in 0..count.parse()? {
        fs::write(Path::new(folder).join(format!("{seed}.lua")), generate::program(seed))?;
    }
    Ok(())
}
