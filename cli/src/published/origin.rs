//! Reads a file from its publisher or a mirror. Nothing else here touches the network.

use std::fs::File;
use std::io::{self, Read};
use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fmt, iter};

use ureq::http::Uri;
use ureq::{Agent, Proxy, ProxyProtocol};

use step_check::Entry;

/// Eight times the largest published schema.
pub const MOST_BYTES: u64 = 16 << 20;
const CONNECT_TIME: Duration = Duration::from_secs(15);
const ANSWER_TIME: Duration = Duration::from_secs(30);
pub const DOWNLOAD_TIME: Duration = Duration::from_secs(300);
/// In the order in which ureq tries them.
const PROXY_VARIABLES: [&str; 6] =
    ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

/// Where files are fetched from. A mirror takes the publisher's place entirely.
#[derive(Debug, Clone, Default)]
pub enum Origin {
    #[default]
    Publisher,
    Server(String),
    Folder(PathBuf),
}

/// Where one file may be.
#[derive(Debug)]
pub enum Place {
    Url(String),
    Path(PathBuf),
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("there is no such file")]
    Missing,
    #[error("the server answered with status {0}")]
    Refused(u16),
    #[error("it is larger than the limit of {} MiB", MOST_BYTES >> 20)]
    TooLarge,
    #[error("the download was cut short")]
    Cut,
    /// It has the variable's name but not its value, which may hold a password.
    #[error(
        "{0} is not the URL of a proxy, so no connection was made; \
         it can start with http://, https://, socks4://, socks4a://, socks5:// or socks5h://"
    )]
    BadProxy(&'static str),
    #[error(transparent)]
    Io(io::Error),
    #[error(transparent)]
    Http(ureq::Error),
}

impl Origin {
    /// The origin that `--mirror` stands for.
    pub fn mirror(argument: PathBuf) -> Result<Self, &'static str> {
        let is_web =
            |scheme: &str| ["http", "https"].iter().any(|it| scheme.eq_ignore_ascii_case(it));
        match argument.to_str().and_then(|url| Some((url, url.split_once("://")?.0))) {
            Some((url, scheme)) if is_web(scheme) => {
                Ok(Self::Server(url.trim_end_matches('/').to_owned()))
            }
            None if argument.is_dir() => Ok(Self::Folder(argument)),
            _ => Err("a mirror is a folder, or an http or https URL"),
        }
    }

    /// Where to look for `entry`, in order.
    pub fn places(&self, entry: &Entry) -> Vec<Place> {
        let in_mirror = mirror_paths(entry).into_iter();
        match self {
            Self::Publisher => vec![Place::Url(entry.url.clone())],
            Self::Server(base) => {
                in_mirror.map(|path| Place::Url(format!("{base}/{path}"))).collect()
            }
            Self::Folder(base) => in_mirror.map(|path| Place::Path(base.join(path))).collect(),
        }
    }
}

/// A mirror may be a copy of a cache, a tree of folders, or one folder of the published files.
fn mirror_paths(entry: &Entry) -> Vec<String> {
    let flat = [&entry.path, &entry.url].map(|it| it.rsplit('/').next().unwrap_or(it));
    let mut paths = vec![entry.file_name()];
    for path in iter::once(entry.path.as_str()).chain(flat) {
        if !paths.iter().any(|known| known == path) {
            paths.push(path.to_owned());
        }
    }
    paths
}

impl Place {
    pub fn read(&self, time_limit: Duration) -> Result<Vec<u8>, ReadError> {
        match self {
            Self::Path(path) => read_capped(File::open(path)?),
            Self::Url(url) => {
                let response = agent(url, time_limit)?.get(url).call()?;
                read_capped(response.into_body().into_reader())
            }
        }
    }
}

fn agent(url: &str, time_limit: Duration) -> Result<Agent, ReadError> {
    let config = Agent::config_builder()
        .user_agent(concat!("expressc/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(Some(CONNECT_TIME))
        .timeout_recv_response(Some(ANSWER_TIME))
        .timeout_global(Some(time_limit));
    Ok(config.proxy(proxy_for(url)?).build().into())
}

fn proxy_for(url: &str) -> Result<Option<Proxy>, ReadError> {
    // A proxy's loopback is not the user's.
    if is_loopback(url) {
        return Ok(None);
    }
    // ureq skips a value that it cannot parse, and would then go around the proxy that was meant.
    let proxy = Proxy::try_from_env();
    let is_set = |name: &&str| env::var_os(name).is_some_and(|value| !value.is_empty());
    match PROXY_VARIABLES.into_iter().find(is_set) {
        Some(variable) if proxy.is_none() && !is_exempt(url) => Err(ReadError::BadProxy(variable)),
        _ => Ok(proxy),
    }
}

/// Whether `NO_PROXY` covers `url`. ureq only tells that of a proxy, so this makes one up.
fn is_exempt(url: &str) -> bool {
    let hosts = env::var("NO_PROXY").or_else(|_| env::var("no_proxy")).unwrap_or_default();
    let proxy =
        hosts.split(',').fold(Proxy::builder(ProxyProtocol::Http), |it, host| it.no_proxy(host));
    proxy.build().is_ok_and(|proxy| url.parse().is_ok_and(|uri| proxy.is_no_proxy(&uri)))
}

fn is_loopback(url: &str) -> bool {
    let uri = url.parse::<Uri>().ok();
    uri.as_ref().and_then(Uri::host).is_some_and(|host| {
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|it| it.is_loopback())
    })
}

fn read_capped(reader: impl Read) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    reader.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_BYTES { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            io::ErrorKind::UnexpectedEof => Self::Cut,
            _ => Self::Io(error),
        }
    }
}

impl From<ureq::Error> for ReadError {
    fn from(error: ureq::Error) -> Self {
        match error {
            ureq::Error::StatusCode(status) => Self::Refused(status),
            ureq::Error::Io(error) => Self::Io(error),
            error => Self::Http(error),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Url(url) => url.fmt(f),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}
