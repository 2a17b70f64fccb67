//! A progress bar on standard error, for runs that keep a person waiting.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Shows after a moment, only on a terminal, and is cleared when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which ends when the sender is dropped.
    painter: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(activity: String) -> Self {
        let bar = ProgressBar::hidden().with_message(activity);
        let painter = io::stderr().is_terminal().then(|| {
            let ((sender, stop), bar) = (mpsc::channel(), bar.clone());
            let painter = thread::Builder::new().spawn(move || paint(&bar, &stop));
            painter.ok().map(|painter| (sender, painter))
        });
        Self { bar, painter: painter.flatten() }
    }

    /// What to tell of the work done and the work in all, if anyone is watching.
    pub fn reporter(&self) -> Option<impl Fn(usize, usize) + Send + Sync + use<>> {
        let bar = self.painter.as_ref().map(|_| self.bar.clone())?;
        Some(move |done: usize, all: usize| {
            bar.update(|state| {
                state.set_len(all as u64);
                state.set_pos(done as u64);
            });
        })
    }

    /// `stream`, with the bar out of the way of each write.
    pub fn around<W: Write>(&self, stream: W) -> impl Write + use<W> {
        Around { bar: self.bar.clone(), stream }
    }
}

fn paint(bar: &ProgressBar, stop: &mpsc::Receiver<()>) {
    let goes_on = |wait| stop.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(PATIENCE) {
        return;
    }
    loop {
        // The amount of work is unknown until the first file is read, and for a download.
        let template = match bar.length() {
            Some(_) => "{msg} [{bar:30}] {percent}% {elapsed}",
            None => "{msg} {spinner} {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are sound");
        bar.set_style(style.progress_chars("=> "));
        if bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.tick();
        if !goes_on(TICK) {
            break;
        }
    }
    bar.finish_and_clear();
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.painter.take() {
            drop(sender);
            let _ = painter.join();
        }
    }
}

struct Around<W> {
    bar: ProgressBar,
    stream: W,
}

impl<W: Write> Write for Around<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bar.suspend(|| self.stream.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
