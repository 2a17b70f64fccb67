//! JSON-RPC messages, each after a `Content-Length` header.
//!
//! The crate `lsp-server` ends the session at the first message that it cannot read, and copies every
//! result into a `Value`. This answers such a message, and goes on to the next.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

/// A longer message is passed over without being held in memory.
const LONGEST_MESSAGE: u64 = 512 << 20;
const LONGEST_HEADER: u64 = 4096;

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Params,
    },
    Notification {
        method: String,
        params: Params,
    },
    /// An answer to one of the server's requests, of which it needs none.
    Response,
    /// The id is `null` if it cannot be read either.
    Malformed {
        id: Value,
        failure: Failure,
    },
}

pub struct Params(Option<Box<RawValue>>);

/// Why a request has no result.
#[derive(Debug, Serialize)]
pub struct Failure {
    code: i32,
    pub message: String,
}

/// The protocol's error codes.
#[derive(Debug, Clone, Copy)]
pub enum Cause {
    NotJson = -32700,
    InvalidRequest = -32600,
    UnknownMethod = -32601,
    InvalidParams = -32602,
    NotInitialised = -32002,
    Cancelled = -32800,
    Refused = -32803,
}

impl Cause {
    pub fn because(self, message: impl ToString) -> Failure {
        Failure { code: self as i32, message: message.to_string() }
    }
}

impl Params {
    pub fn parse<T: serde::de::DeserializeOwned>(&self) -> Result<T, Failure> {
        let json = self.0.as_deref().map_or("null", RawValue::get);
        serde_json::from_str(json).map_err(|error| Cause::InvalidParams.because(error))
    }
}

/// The next message; `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let malformed = |message: &str| Message::Malformed {
        id: Value::Null,
        failure: Cause::NotJson.because(message),
    };
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // After a message whose length was wrong, the rest of it comes before this header.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        return Ok(Some(malformed("a message needs a Content-Length")));
    };
    if length > LONGEST_MESSAGE {
        io::copy(&mut input.take(length), &mut io::sink())?;
        return Ok(Some(malformed(&format!(
            "a message may have at most {} MiB",
            LONGEST_MESSAGE >> 20
        ))));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(parse(&body)))
}

fn parse(body: &[u8]) -> Message {
    #[derive(Deserialize)]
    struct Envelope {
        #[serde(default)]
        id: Value,
        #[serde(default)]
        method: Value,
        params: Option<Box<RawValue>>,
        #[serde(default, deserialize_with = "is_present", alias = "error")]
        result: bool,
    }

    fn is_present<'de, D: serde::Deserializer<'de>>(value: D) -> Result<bool, D::Error> {
        serde::de::IgnoredAny::deserialize(value).map(|_| true)
    }

    let invalid = |id, message: String| Message::Malformed {
        id,
        failure: Cause::InvalidRequest.because(message),
    };
    match serde_json::from_str(&with_paired_surrogates(String::from_utf8_lossy(body).into_owned()))
    {
        Ok(Envelope { id: Value::Null, method: Value::String(method), params, .. }) => {
            Message::Notification { method, params: Params(params) }
        }
        Ok(Envelope { id, method: Value::String(method), params, .. }) => {
            Message::Request { id, method, params: Params(params) }
        }
        Ok(Envelope { result: true, .. }) => Message::Response,
        Ok(Envelope { id, .. }) => invalid(id, "a request needs a method".to_owned()),
        Err(error) if error.is_data() => invalid(Value::Null, error.to_string()),
        Err(error) => {
            Message::Malformed { id: Value::Null, failure: Cause::NotJson.because(error) }
        }
    }
}

/// An editor's text may hold half of a surrogate pair, which no Rust string can. Each becomes U+FFFD,
/// which is as wide, so that the document is not lost and positions stay right.
fn with_paired_surrogates(mut json: String) -> String {
    let unit_at = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
    };
    let mut next = 0;
    while let Some(found) = json.as_bytes().get(next..).and_then(|rest| memchr::memchr(b'\\', rest))
    {
        let at = next + found;
        next = match (unit_at(&json, at), unit_at(&json, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at + 12,
            (Some(0xD800..0xE000), _) => {
                json.replace_range(at..at + 6, "\\ufffd");
                at + 6
            }
            _ => at + 2,
        };
    }
    json
}

pub struct Sender<W>(pub W);

impl<W: Write> Sender<W> {
    /// `outcome` holds the result as JSON.
    pub fn respond(&mut self, id: &Value, outcome: Result<String, Failure>) -> io::Result<()> {
        match outcome {
            Ok(result) => self.send(&format!(r#""id":{id},"result":"#), &result),
            Err(failure) => self.send(&format!(r#""id":{id},"error":"#), &to_json(&failure)),
        }
    }

    pub fn notify<N: lsp_types::notification::Notification>(
        &mut self,
        params: &N::Params,
    ) -> io::Result<()> {
        self.send(&format!(r#""method":"{}","params":"#, N::METHOD), &to_json(params))
    }

    pub fn ask<R: lsp_types::request::Request>(&mut self, params: &R::Params) -> io::Result<()> {
        self.send(&format!(r#""id":"{0}","method":"{0}","params":"#, R::METHOD), &to_json(params))
    }

    /// Sends an object with these `members`, of which the last lacks its `value`.
    fn send(&mut self, members: &str, value: &str) -> io::Result<()> {
        let start = format!(r#"{{"jsonrpc":"2.0",{members}"#);
        write!(self.0, "Content-Length: {}\r\n\r\n{start}", start.len() + value.len() + 1)?;
        self.0.write_all(value.as_bytes())?;
        self.0.write_all(b"}")?;
        self.0.flush()
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the protocol's types have strings for keys")
}
