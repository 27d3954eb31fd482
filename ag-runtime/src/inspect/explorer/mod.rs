//! A tree and its attributes, in a browser.
//!
//! `http` takes requests and knows no trees; `api` answers them, each on a thread of its own, so
//! that a long evaluation holds up no other. The page is plain files, in `page/`.

mod api;
mod describe;
mod http;
mod outline;

use crate::attributed::Tree;
use crate::error::Error;
use crate::eval::AnyRef;
use crate::incremental::SharedTree;
use crate::node::Node;
use api::Api;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::{Arc, mpsc};
use std::{fmt, io, thread};
use tokio::sync::watch;

/// Prints an address on stderr, and serves the explorer there until the process ends.
///
/// # Errors
/// If the system refuses a socket or a thread.
pub fn explore(tree: &impl Explorable) -> io::Result<()> {
    let explorer = Explorer::bind(0)?;
    eprintln!("exploring at {}", explorer.url());
    explorer.serve(tree)
}

/// A [`Tree`], or a [`SharedTree`], whose edits the page follows.
pub trait Explorable: sealed::Visit + Sync {}

impl<T: sealed::Visit + Sync> Explorable for T {}

mod sealed {
    pub trait Visit {
        /// Gives `visitor` the loaded root of one revision.
        fn visit(&self, visitor: &mut dyn FnMut(super::AnyRef<'_>)) -> Result<(), super::Error>;
    }
}

impl<R: Node> sealed::Visit for Tree<R> {
    fn visit(&self, visitor: &mut dyn FnMut(AnyRef<'_>)) -> Result<(), Error> {
        visitor(self.loaded_root());
        Ok(())
    }
}

impl<R: Node> sealed::Visit for SharedTree<R> {
    fn visit(&self, visitor: &mut dyn FnMut(AnyRef<'_>)) -> Result<(), Error> {
        self.read(|tree| visitor(tree.loaded_root()))
    }
}

impl<T: sealed::Visit> sealed::Visit for Arc<T> {
    fn visit(&self, visitor: &mut dyn FnMut(AnyRef<'_>)) -> Result<(), Error> {
        T::visit(self, visitor)
    }
}

type Source = Box<dyn Fn(AnyRef<'_>) -> Vec<u8> + Send + Sync>;

/// A server on the loopback interface that shows a tree, its attributes and their explanations.
///
/// It refuses a request whose `Host` or `Origin` is not its own, and one with over 16 KiB of
/// headers or 64 KiB of body. Any program on this machine may connect.
///
/// ```no_run
/// use ag_runtime::{inspect::Explorer, prelude::*};
/// use std::ops::Range;
///
/// #[derive(Node)]
/// struct Word {
///     #[position]
///     bytes: Range<usize>,
/// }
///
/// # fn main() -> std::io::Result<()> {
/// let tree = Tree::new(Word { bytes: 0..5 });
/// let explorer = Explorer::bind(0)?.title("greeting.txt").source("hello");
/// println!("{}", explorer.url());
/// explorer.serve(&tree)
/// # }
/// ```
pub struct Explorer {
    listener: TcpListener,
    address: SocketAddr,
    title: Option<String>,
    source: Option<Source>,
    stopped: watch::Sender<bool>,
}

impl Explorer {
    /// Listens on this port of 127.0.0.1; with 0, on any free one.
    ///
    /// # Errors
    /// If the port cannot be had.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot listen on 127.0.0.1:{port}: {error}"),
            )
        })?;
        Ok(Self {
            address: listener.local_addr()?,
            listener,
            title: None,
            source: None,
            stopped: watch::Sender::new(false),
        })
    }

    /// Names the page. The default is the type of the root.
    #[must_use]
    pub fn title(self, title: impl Into<String>) -> Self {
        let title = Some(title.into());
        Self { title, ..self }
    }

    /// Shows this text beside the tree. It need not be valid UTF-8.
    ///
    /// A node's bytes in it are given by its own position, or by the one beside it in a tuple. That
    /// is a `Range`, or any type whose `Debug` text is `3..7` or has `start: 3, end: 7`.
    #[must_use]
    pub fn source(self, text: impl Into<Vec<u8>>) -> Self {
        let text = text.into();
        self.source_with(move |_| text.clone())
    }

    /// A [`source`](Self::source) that changes with a shared tree. `text` is given the root, and
    /// is called after each edit, while no other can be made.
    #[must_use]
    pub fn source_with(self, text: impl Fn(AnyRef<'_>) -> Vec<u8> + Send + Sync + 'static) -> Self {
        let source: Option<Source> = Some(Box::new(text));
        Self { source, ..self }
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://{}/", self.address)
    }

    /// Answers requests until [`stop`](Self::stop). Other threads may use the tree meanwhile.
    ///
    /// # Errors
    /// If the system refuses a socket or a thread.
    pub fn serve(&self, tree: &impl Explorable) -> io::Result<()> {
        self.answer_with(&Api::new(tree, self.title.as_deref(), self.source.as_ref()))
    }

    fn answer_with(&self, api: &Api<'_>) -> io::Result<()> {
        let (listener, stopped) = (self.listener.try_clone()?, self.stopped.subscribe());
        let (sender, jobs) = mpsc::channel();
        thread::scope(|scope| {
            // On a thread of its own, since the caller's may belong to an async runtime.
            let server = (thread::Builder::new().name("explorer".into()))
                .spawn_scoped(scope, || http::serve(listener, stopped, sender))?;
            for job in jobs {
                // If this fails, the job is dropped, and its client is told.
                let _ = (thread::Builder::new().name("explorer query".into()))
                    .spawn_scoped(scope, || job.answer(|name, body| api.answer(name, body)));
            }
            (server.join()).unwrap_or_else(|payload| std::panic::resume_unwind(payload))
        })
    }

    /// Makes [`serve`](Self::serve) return, now and from now on, once its queries have ended.
    pub fn stop(&self) {
        self.stopped.send_replace(true);
    }
}

impl fmt::Debug for Explorer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter
            .debug_struct("Explorer")
            .field("address", &self.address))
        .finish_non_exhaustive()
    }
}
