"""Crates that scripts write under `target`."""

import os
import shutil
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[3]
SCRATCH = REPOSITORY / "target" / "ordered"


def write_crate(name: str, manifest: str, file: str, source: str) -> Path:
    """`manifest` goes on from the end of the dependencies."""
    crate = SCRATCH / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    (crate / "Cargo.toml").write_text(f'[package]\nname = "{name}"\nedition = "2024"\n[dependencies]\n{manifest}')
    (crate / "src" / file).write_text(source)
    return crate


def write_program(name: str, source: str, dependencies: str = "") -> Path:
    manifest = f'ag-runtime.path = "../../../ag-runtime"\n{dependencies}\n[profile.dev]\ndebug = false\n[workspace]\n'
    crate = write_crate(name, manifest, "main.rs", source)
    if (lock := REPOSITORY / "Cargo.lock").exists():
        shutil.copy(lock, crate)
    return crate


def cargo(crate: Path, *arguments: str) -> str:
    """Gives the output of a command that must succeed."""
    settings = {"CARGO_TARGET_DIR": str(SCRATCH / "target"), "CARGO_INCREMENTAL": "0"}
    command = ["cargo", "--quiet", *arguments]
    done = subprocess.run(command, cwd=crate, env=os.environ | settings, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise SystemExit(f"`{' '.join(command)}` failed in {crate}")
    return done.stdout
