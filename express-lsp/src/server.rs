//! The session: one thread reads messages, and the other handles them in their order.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use lsp_types::notification::{
    Cancel, Exit, Initialized, Notification, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, RegisterCapability, Request, Shutdown};
use lsp_types::{MessageType, Registration, RegistrationParams, ShowMessageParams};
use serde_json::{Value, json};

use crate::settings::Settings;
use crate::state::State;
use crate::transport::{self, Cause, Failure, Message, Params, Sender};

/// How many messages are read ahead, so that a request that is cancelled need not be answered first.
const READ_AHEAD: usize = 8;

/// How a session ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked the server to shut down.
    ShutDown,
    /// The editor left without that.
    Abandoned,
}

/// Serves one editor until it says `exit`, or until `input` ends.
///
/// ```
/// let message = |json: &str| format!("Content-Length: {}\r\n\r\n{json}", json.len());
/// let input = message(r#"{"id":1,"method":"initialize","params":{"capabilities":{}}}"#);
/// let mut output = Vec::new();
/// express_lsp::serve(std::io::Cursor::new(input), &mut output)?;
/// assert!(String::from_utf8_lossy(&output).contains(r#""hoverProvider":true"#));
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// If `output` cannot be written.
pub fn serve(mut input: impl BufRead + Send + 'static, output: impl Write) -> io::Result<Ending> {
    let (sender, messages) = mpsc::sync_channel(READ_AHEAD);
    // It is never joined, as it may wait for input for ever.
    std::thread::Builder::new().spawn(move || {
        while let Ok(Some(message)) = transport::read(&mut input)
            && sender.send(message).is_ok()
        {}
    })?;
    let mut server =
        Server { client: Sender(output), phase: Phase::Starting, waiting: VecDeque::new() };
    match server.run(&messages) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ if matches!(server.phase, Phase::ShutDown) => Ok(Ending::ShutDown),
        _ => Ok(Ending::Abandoned),
    }
}

enum Phase {
    Starting,
    Serving(Box<State>),
    ShutDown,
}

struct Server<W> {
    client: Sender<W>,
    phase: Phase,
    waiting: VecDeque<Message>,
}

impl<W: Write> Server<W> {
    fn run(&mut self, messages: &Receiver<Message>) -> io::Result<()> {
        loop {
            self.waiting
                .extend(messages.try_iter().take(READ_AHEAD.saturating_sub(self.waiting.len())));
            match self.next_message(messages) {
                Ok(Message::Notification { method, .. }) if method == Exit::METHOD => return Ok(()),
                Ok(message) => self.handle(message)?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {
                    if let Phase::Serving(state) = &mut self.phase {
                        state.check_all();
                    }
                }
            }
            if let Phase::Serving(state) = &mut self.phase {
                for diagnostics in state.unpublished() {
                    self.client.notify::<PublishDiagnostics>(&diagnostics)?;
                }
            }
        }
    }

    /// Times out when a check is due.
    fn next_message(&mut self, messages: &Receiver<Message>) -> Result<Message, RecvTimeoutError> {
        let due = if let Phase::Serving(state) = &self.phase { state.due } else { None };
        match (self.waiting.pop_front(), due) {
            (Some(message), _) => Ok(message),
            (None, Some(due)) => {
                messages.recv_timeout(due.saturating_duration_since(Instant::now()))
            }
            (None, None) => Ok(messages.recv()?),
        }
    }

    fn handle(&mut self, message: Message) -> io::Result<()> {
        match (message, &mut self.phase) {
            (Message::Request { id, method, params }, _) => {
                let outcome = self.answer(&id, &method, &params);
                self.client.respond(&id, outcome)
            }
            (Message::Malformed { id, failure }, _) => self.client.respond(&id, Err(failure)),
            (Message::Notification { method, .. }, Phase::Serving(state))
                if method == Initialized::METHOD =>
            {
                let (can_watch, faults) =
                    (state.settings.can_watch_files, state.settings.faults.clone());
                faults.into_iter().try_for_each(|fault| self.warn(fault))?;
                if can_watch { self.watch_schemas() } else { Ok(()) }
            }
            (Message::Notification { method, params }, Phase::Serving(state)) => {
                match state.notified(&method, &params) {
                    Ok(()) => Ok(()),
                    Err(failure) => self.warn(format!("{method} was ignored: {}", failure.message)),
                }
            }
            (Message::Notification { .. } | Message::Response, _) => Ok(()),
        }
    }

    fn answer(&mut self, id: &Value, method: &str, params: &Params) -> Result<String, Failure> {
        let cancels = |message: &Message| {
            matches!(message, Message::Notification { method, params }
                if method == Cancel::METHOD && params.parse::<Value>().is_ok_and(|it| it["id"] == *id))
        };
        match (&mut self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => {
                let (settings, folders) = Settings::of(&params.parse()?);
                let info = json!({ "name": "expressc", "version": env!("CARGO_PKG_VERSION") });
                let capabilities = crate::requests::capabilities(&settings);
                let result = json!({ "capabilities": capabilities, "serverInfo": info });
                self.phase = Phase::Serving(State::new(settings, folders).into());
                Ok(result.to_string())
            }
            (Phase::Starting, _) => {
                Err(Cause::NotInitialised.because("`initialize` must come first"))
            }
            (Phase::ShutDown, _) => Err(Cause::InvalidRequest.because("the server has shut down")),
            (Phase::Serving(_), Initialize::METHOD) => {
                Err(Cause::InvalidRequest.because("the server is initialised already"))
            }
            (Phase::Serving(_), Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null.to_string())
            }
            (Phase::Serving(_), _) if self.waiting.iter().any(cancels) => {
                Err(Cause::Cancelled.because("it was cancelled"))
            }
            (Phase::Serving(state), _) => state.answer(method, params),
        }
    }

    fn warn(&mut self, message: String) -> io::Result<()> {
        self.client.notify::<ShowMessage>(&ShowMessageParams { typ: MessageType::WARNING, message })
    }

    fn watch_schemas(&mut self) -> io::Result<()> {
        let method = lsp_types::notification::DidChangeWatchedFiles::METHOD.to_owned();
        let register_options =
            Some(json!({ "watchers": [{ "globPattern": "**/*.{exp,EXP,express}" }] }));
        let registrations = vec![Registration { id: method.clone(), method, register_options }];
        self.client.ask::<RegisterCapability>(&RegistrationParams { registrations })
    }
}
