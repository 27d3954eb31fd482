//! A language server. All open documents are files of one incremental tree: this thread edits it
//! and answers questions, while another computes findings.

mod documents;
mod navigate;
mod positions;
mod protocol;
mod publish;
mod session;
mod transport;

use crate::tree::Project;
use ag_runtime::prelude::*;
use documents::Documents;
pub use session::Ending;
use session::Session;
use std::{io, sync::mpsc, thread};

/// Serves one client on standard input and output, until it says goodbye or leaves.
pub fn serve() -> io::Result<Ending> {
    let tree = &SharedTree::new(Tree::incremental(Project { files: Vec::new() }));
    let (versions, unchecked) = mpsc::channel();
    let (client, unsent) = mpsc::channel();
    thread::scope(|threads| {
        // A client that is busy writing does not read, so only this thread may wait for it.
        threads.spawn(|| {
            unsent.into_iter().try_for_each(|it| transport::write(&mut io::stdout(), it))
        });
        let publisher = client.clone();
        threads.spawn(move || publish::each(unchecked, tree, &publisher));

        let mut session = Session::new(Documents::new(tree, versions), client);
        let mut input = io::stdin().lock();
        while let Some(message) = transport::read(&mut input)? {
            if session.take(message).is_break() {
                break;
            }
        }
        Ok(session.ending())
    })
}
