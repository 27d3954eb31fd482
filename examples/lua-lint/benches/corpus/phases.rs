//! Parsing, loading and attributes apart, and attributes on two threads.

use crate::{Corpus, count_findings, medians, timed};
use ag_runtime::prelude::*;
use rayon::{ThreadPoolBuilder, prelude::*};

pub fn run(corpus: &Corpus) {
    let two_threads = ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let (mut nodes, mut findings) = (0, 0);
    let [parsing, loading, one, two] = medians(|| {
        let (project, parsing) = timed(|| corpus.parse());
        let (tree, loading) = timed(|| Tree::new(project));
        let (alone, one) = timed(|| count_findings(&tree));
        (nodes, findings) = (tree.root().descendants().count() + 1, alone);
        drop(tree);

        let tree = Tree::new(corpus.parse());
        let count =
            || tree.root().files().par_iter().map(|file| file.findings().len()).sum::<usize>();
        let (together, two) = timed(|| two_threads.install(count));
        assert_eq!(together, alone);
        [parsing, loading, one, two]
    });
    println!("  {nodes} nodes, {findings} findings");
    println!("  parsing                  {parsing:.1?}");
    println!("  Tree::new                {loading:.1?}");
    println!("  attributes, one thread   {one:.1?}");
    println!(
        "  attributes, two threads  {two:.1?}, {:.2} times as fast",
        one.div_duration_f64(two)
    );
}
