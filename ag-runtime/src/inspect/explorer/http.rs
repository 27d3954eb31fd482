//! The server: it checks each request, serves the page, and passes queries on as jobs.

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use std::convert::Infallible;
use std::io;
use std::sync::{Arc, mpsc};
use std::time::Duration;
use tokio::net::TcpListener;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot, watch};

const LONGEST_HEAD: usize = 16 << 10;
const LONGEST_BODY: usize = 64 << 10;
/// Each has a thread.
const MOST_JOBS: usize = 64;

const SCRIPT: &str = "text/javascript; charset=utf-8";

macro_rules! page {
    ($($name:literal: $media:expr,)*) => {
        &[$((concat!("/", $name), $media, include_str!(concat!("page/", $name)))),*]
    };
}

/// The path, the media type and the text of each file.
const PAGE: &[(&str, &str, &str)] = page! {
    "index.html": "text/html; charset=utf-8",
    "style.css": "text/css; charset=utf-8",
    "icon.svg": "image/svg+xml",
    "api.js": SCRIPT,
    "details.js": SCRIPT,
    "dom.js": SCRIPT,
    "explanation.js": SCRIPT,
    "main.js": SCRIPT,
    "rows.js": SCRIPT,
    "source.js": SCRIPT,
    "tree.js": SCRIPT,
};

const HEADERS: [(HeaderName, &str); 3] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    // The next program on this port may be another version.
    (header::CACHE_CONTROL, "no-store"),
];

pub(super) struct Reply {
    pub(super) status: StatusCode,
    pub(super) media: &'static str,
    pub(super) body: Vec<u8>,
}

impl Reply {
    pub(super) fn ok(media: &'static str, body: impl Into<Vec<u8>>) -> Self {
        let (status, body) = (StatusCode::OK, body.into());
        Self {
            status,
            media,
            body,
        }
    }

    pub(super) fn refusal(status: StatusCode, message: impl Into<String>) -> Self {
        let reply = Self::ok("text/plain; charset=utf-8", message.into());
        Self { status, ..reply }
    }

    fn into_response(self) -> Response<Full<Bytes>> {
        let mut response = Response::new(Full::from(self.body));
        *response.status_mut() = self.status;
        for (name, value) in HEADERS
            .into_iter()
            .chain([(header::CONTENT_TYPE, self.media)])
        {
            (response.headers_mut()).insert(name, HeaderValue::from_static(value));
        }
        response
    }
}

/// A `POST` to `/api/NAME`.
pub(super) struct Job {
    name: String,
    body: Bytes,
    reply: oneshot::Sender<Reply>,
    _permit: OwnedSemaphorePermit,
}

impl Job {
    pub(super) fn answer(self, answer: impl FnOnce(&str, &[u8]) -> Reply) {
        // The client may have left.
        let _ = self.reply.send(answer(&self.name, &self.body));
    }
}

struct Server {
    port: u16,
    jobs: mpsc::Sender<Job>,
    permits: Arc<Semaphore>,
}

/// When it returns, all connections are closed and `jobs` is dropped.
pub(super) fn serve(
    listener: std::net::TcpListener,
    mut stopped: watch::Receiver<bool>,
    jobs: mpsc::Sender<Job>,
) -> io::Result<()> {
    let server = Arc::new(Server {
        port: listener.local_addr()?.port(),
        jobs,
        permits: Arc::new(Semaphore::new(MOST_JOBS)),
    });
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    runtime.block_on(async {
        tokio::spawn(server.accept(TcpListener::from_std(listener)?));
        let _ = stopped.wait_for(|&stopped| stopped).await;
        Ok(())
    })
}

impl Server {
    async fn accept(self: Arc<Self>, listener: TcpListener) {
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Out of descriptors, most likely, until some connection ends.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let server = self.clone();
            let service = hyper::service::service_fn(move |request| {
                let server = server.clone();
                async move {
                    let (Ok(reply) | Err(reply)) = server.route(request).await;
                    Ok::<_, Infallible>(reply.into_response())
                }
            });
            let connection = http1::Builder::new()
                .timer(TokioTimer::new())
                .max_buf_size(LONGEST_HEAD)
                .serve_connection(TokioIo::new(stream), service);
            tokio::spawn(connection);
        }
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Reply, Reply> {
        self.admit(&request)?;
        let (head, body) = request.into_parts();
        let body = Limited::new(body, LONGEST_BODY).collect().await;
        let body = body.map_err(|error| match error.is::<LengthLimitError>() {
            true => too_large(StatusCode::PAYLOAD_TOO_LARGE, "body", LONGEST_BODY),
            false => Reply::refusal(StatusCode::BAD_REQUEST, error.to_string()),
        })?;
        let path = match head.uri.path() {
            "/" => "/index.html",
            path => path,
        };
        let file = PAGE.iter().find(|(name, ..)| *name == path);
        match (head.method, file, path.strip_prefix("/api/")) {
            (Method::GET | Method::HEAD, Some(&(_, media, text)), _) => Ok(Reply::ok(media, text)),
            (Method::POST, _, Some(name)) => self.submit(name, body.to_bytes()).await,
            (_, None, None) => Err(Reply::refusal(StatusCode::NOT_FOUND, "no such page")),
            _ => Err(Reply::refusal(
                StatusCode::METHOD_NOT_ALLOWED,
                "files take GET, and queries POST",
            )),
        }
    }

    /// Another site's page can reach this port too: under a name of its own that it points to
    /// 127.0.0.1, or by posting across origins.
    fn admit(&self, request: &Request<Incoming>) -> Result<(), Reply> {
        let is_own = |authority: &str| {
            let (host, port) = authority.rsplit_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
                && port.parse() == Ok(self.port)
        };
        let headers = request.headers();
        let values = |name| (headers.get_all(name).iter()).map(|it| it.to_str().unwrap_or(""));
        if !values(header::HOST).map(is_own).eq([true])
            || !values(header::ORIGIN).all(|it| it.strip_prefix("http://").is_some_and(is_own))
        {
            let message = format!("the explorer answers only as 127.0.0.1:{}", self.port);
            return Err(Reply::refusal(StatusCode::FORBIDDEN, message));
        }
        // The limit on hyper's buffer is not exact.
        let sizes = headers
            .iter()
            .map(|(name, it)| name.as_str().len() + it.len());
        if sizes.sum::<usize>() + request.uri().to_string().len() > LONGEST_HEAD {
            let status = StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE;
            return Err(too_large(status, "head", LONGEST_HEAD));
        }
        Ok(())
    }

    async fn submit(&self, name: &str, body: Bytes) -> Result<Reply, Reply> {
        let busy = || {
            Reply::refusal(
                StatusCode::SERVICE_UNAVAILABLE,
                "too many queries are running",
            )
        };
        let (reply, answer) = oneshot::channel();
        let job = Job {
            name: name.into(),
            body,
            reply,
            _permit: (self.permits.clone().try_acquire_owned()).map_err(|_| busy())?,
        };
        self.jobs.send(job).map_err(|_| busy())?;
        answer.await.map_err(|_| busy())
    }
}

fn too_large(status: StatusCode, part: &str, limit: usize) -> Reply {
    Reply::refusal(
        status,
        format!("a request's {part} may have {} KiB", limit >> 10),
    )
}
