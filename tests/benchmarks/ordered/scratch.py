"""Crates that scripts write under `target`.

They use this repository's library, or that of the checkout in `$AG_CHECKOUT`.
"""

import os
import shutil
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[3]
SCRATCH = REPOSITORY / "target" / "ordered"
CHECKOUT = Path(os.environ.get("AG_CHECKOUT", REPOSITORY)).resolve()


def write_crate(name: str, manifest: str, file: str, source: str) -> Path:
    """`manifest` goes on from the end of the dependencies."""
    crate = SCRATCH / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "Cargo.toml").write_text(f'[package]\nname = "{name}"\nedition = "2024"\n[dependencies]\n{manifest}')
    (crate / "src" / file).write_text(source)
    return crate


def write_program(name: str, source: str, dependencies: str = "") -> Path:
    library = (CHECKOUT / "ag-runtime").as_posix()
    manifest = f'ag-runtime.path = "{library}"\n{dependencies}\n[profile.dev]\ndebug = false\n[workspace]\n'
    crate = write_crate(name, manifest, "main.rs", source)
    if (lock := CHECKOUT / "Cargo.lock").exists():
        shutil.copy(lock, crate)
    return crate


KEEP = """use proc_macro::{TokenStream, TokenTree};

#[proc_macro_attribute]
pub fn schedule(_: TokenStream, module: TokenStream) -> TokenStream {
    let mut header: Vec<_> = module.into_iter().collect();
    let Some(TokenTree::Group(body)) = header.pop() else { panic!("no module") };
    let mut rest = body.stream().into_iter().skip_while(|it| !matches!(it, TokenTree::Ident(it) if it.to_string() == "SCHEDULE"));
    let text = rest.find(|it| matches!(it, TokenTree::Literal(_))).expect("a schedule");
    let header: TokenStream = header.into_iter().collect();
    format!("{header} {{ pub const SCHEDULE: &str = {text}; }}").parse().expect("a module")
}
"""
# After `#[ordered]`, this drops all but `SCHEDULE`, so rustc checks no types.
ONLY_SCHEDULE = "#[keep::schedule]"


def write_schedules(name: str, source: str) -> Path:
    """A program that can use `ONLY_SCHEDULE`."""
    write_crate("keep", "[lib]\nproc-macro = true\n", "lib.rs", KEEP)
    return write_program(name, source, 'keep.path = "../keep"')


def run_cargo(crate: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    settings = {"CARGO_TARGET_DIR": str(SCRATCH / "target"), "CARGO_INCREMENTAL": "0"}
    command = ["cargo", "--quiet", *arguments]
    return subprocess.run(command, cwd=crate, env=os.environ | settings, stdout=subprocess.PIPE, text=True)


def cargo(crate: Path, *arguments: str) -> str:
    """Gives the output of a command that must succeed."""
    done = run_cargo(crate, *arguments)
    if done.returncode:
        raise SystemExit(f"`cargo {' '.join(arguments)}` failed in {crate}")
    return done.stdout
