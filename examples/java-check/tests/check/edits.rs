//! After seeded edits across files, a project says what a fresh one does.

use crate::{Files, files_in, lines, project};
use java_check::{Report, SourceFile};

const SWAPS: [(&str, &str); 14] = [
    ("int ", "long "),
    ("String", "Integer"),
    ("public ", "private "),
    ("static ", ""),
    ("final ", ""),
    ("extends ", "implements "),
    ("Base", "Twin"),
    ("protected ", "public "),
    (" throws IOException", ""),
    ("true", "false"),
    ("T ", "Object "),
    ("Number", "Object"),
    ("(", "(("),
    ("Egg", "Names"),
];

fn edited(text: &str, dice: &mut fastrand::Rng) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let (one, other) = (dice.usize(..lines.len()), dice.usize(..lines.len()));
    match dice.u8(..5) {
        0 => lines[one].clear(),
        1 => lines.insert(one, lines[other].clone()),
        _ => {
            let (old, new) = SWAPS[dice.usize(..SWAPS.len())];
            let fitting: Vec<_> = (0..lines.len()).filter(|&it| lines[it].contains(old)).collect();
            if let Some(line) = dice.choice(fitting) {
                lines[line] = lines[line].replacen(old, new, 1);
            }
        }
    }
    lines.join("\n") + "\n"
}

#[test]
fn an_edited_project_equals_a_fresh_one() {
    let scale: u64 = std::env::var("AG_TEST_SCALE").map_or(1, |it| it.parse().unwrap());
    let original = files_in("cases");
    for seed in 0..2 * scale {
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut files: Files = original.clone();
        let mut edited_project = project(&files, true);
        for step in 0..20 {
            let path = dice.choice(original.keys()).unwrap().clone();
            let text = match (files.remove(&path), dice.u8(..10)) {
                (Some(_), 0) => None,
                (Some(text), 3..) => Some(edited(&text, &mut dice)),
                _ => Some(original[&path].clone()),
            };
            match &text {
                Some(text) => {
                    edited_project.write(SourceFile::parse(path.clone(), Ok(text.as_bytes())))
                }
                None => edited_project.remove(&path),
            }
            files.extend(text.map(|it| (path, it)));
            let fresh = project(&files, false);
            for report in
                [Report::Errors, [Report::Names, Report::Metrics, Report::Calls][step % 3]]
            {
                let expected = lines(&fresh, report);
                assert!(
                    !expected.iter().any(|it| it.contains("could not be checked")),
                    "seed {seed}, step {step}: {expected:#?}"
                );
                assert_eq!(lines(&edited_project, report), expected, "seed {seed}, step {step}");
            }
        }
    }
}

#[test]
#[cfg(feature = "explorer")]
fn only_what_reads_a_signature_is_checked_again() {
    let library = |result| format!("class L {{ native {result} size(); native void clear(); }}");
    let files = Files::from([
        ("Caller.java".into(), "class Caller { int f(L l) { return l.size(); } }".into()),
        ("L.java".into(), library("int")),
        ("Neighbour.java".into(), "class Neighbour { void f(L l) { l.clear(); } }".into()),
        ("Stranger.java".into(), "class Stranger { int f() { return 1; } }".into()),
    ]);
    let mut project = project(&files, true);
    assert_eq!(lines(&project, Report::Errors), [""; 0]);

    project.write(SourceFile::parse("L.java".into(), Ok(library("long").as_bytes())));
    let checked = project.equations_run().into_iter().filter(|&(_, runs)| runs > 0);
    assert_eq!(Vec::from_iter(checked.map(|(path, _)| path)), ["Caller.java", "L.java"]);
    let errors = lines(&project, Report::Errors);
    assert!(errors.len() == 1 && errors[0].starts_with("Caller.java"), "{errors:#?}");
}
