//! An edited tree against a fresh one.

use crate::{cases, diagnostics, generate, project};
use ag_runtime::prelude::*;

#[test]
fn findings_stay_right_under_random_edits() {
    for seed in cases(6) {
        let other = generate::program(seed + 1000);
        let mut tree = Tree::incremental(project(&["", &other]));
        let mut rng = fastrand::Rng::with_seed(seed);
        for (step, text) in
            generate::versions(&generate::program(seed), 0, seed).take(20).enumerate()
        {
            let mut edit = Edit::new();
            let old = tree.root().files().first().unwrap().id();
            edit.update(old, project(&[&text]).files.remove(0));
            tree.apply(edit).unwrap();
            // Some versions are only read in part, as when a writer interrupts.
            if rng.u8(..4) == 0 {
                for name in tree.all::<lua_lint::tree::Name>().filter(|_| rng.bool()) {
                    name.is_used();
                }
                continue;
            }
            let fresh = Tree::new(project(&[&text, &other]));
            assert!(diagnostics(&tree) == diagnostics(&fresh), "seed {seed}, step {step}:\n{text}");
        }
    }
}
