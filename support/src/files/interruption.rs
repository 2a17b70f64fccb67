//! Makes SIGINT and SIGTERM wait until no temporary file exists.
//!
//! A signal handler may not remove files, and a thread to do it would break `--jobs 1`. So a signal
//! that arrives during a write is only recorded, and the last write to finish raises it again.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// What the signal handlers share with the writers. Unset in a program that keeps its own signals.
static WATCH: OnceLock<Watch> = OnceLock::new();

struct Watch {
    /// How many [`Postponement`]s exist.
    writes: Mutex<usize>,
    /// Whether that number is zero, in a form that a signal handler can read.
    is_idle: Arc<AtomicBool>,
    /// The number of the signal that has arrived, or zero.
    arrived: Arc<AtomicUsize>,
}

/// From now on, SIGINT and SIGTERM end the process only when no file is half written.
///
/// It installs signal handlers, so it is for a program's `main` and not for a library.
pub fn finish_writes_before_exiting() {
    WATCH.get_or_init(|| {
        let (is_idle, arrived) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)) {
            // If the system refuses a handler, the signal ends the process at once, as by default.
            let _ = flag::register_usize(signal, Arc::clone(&arrived), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, is_idle.clone()));
        }
        Watch { writes: Mutex::new(0), is_idle, arrived }
    });
}

/// Whether the process was started with `signal` ignored, as a shell script starts its background
/// jobs. Only Linux tells without `unsafe` code.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|digits| u128::from_str_radix(digits.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

impl Watch {
    fn exit_if_signalled(&self) {
        if let signal @ 1.. = self.arrived.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}

/// Holds the signals back for as long as it exists.
pub(super) struct Postponement(Option<&'static Watch>);

impl Default for Postponement {
    fn default() -> Self {
        Self(WATCH.get().inspect(|watch| {
            let mut writes = watch.writes.lock().unwrap_or_else(PoisonError::into_inner);
            *writes += 1;
            // A handler on another thread may have seen the old value, and be ending the process.
            if watch.is_idle.swap(false, SeqCst) {
                watch.exit_if_signalled();
            }
        }))
    }
}

impl Drop for Postponement {
    fn drop(&mut self) {
        let Some(watch) = self.0 else { return };
        let mut writes = watch.writes.lock().unwrap_or_else(PoisonError::into_inner);
        *writes -= 1;
        if *writes == 0 {
            watch.is_idle.store(true, SeqCst);
            watch.exit_if_signalled();
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, ExitStatus};
    use std::{env, fs};

    use super::*;

    const CHILD_SIGNAL: &str = "SIGNAL_TO_RAISE";

    /// Runs the test below in a process of its own, after the shell commands in `setup`.
    fn interrupted_write(signal: c_int, setup: &str) -> ExitStatus {
        let folder = tempfile::tempdir().unwrap();
        let script = format!("{setup} exec \"$0\" a_signal_waits_for_the_write");
        let mut child = Command::new("sh");
        child.args(["-c", &script]).arg(env::current_exe().unwrap()).current_dir(&folder);
        let status = child.env(CHILD_SIGNAL, signal.to_string()).output().unwrap().status;
        assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "first, second");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        status
    }

    #[test]
    fn a_signal_waits_for_the_write() {
        if let Ok(signal) = env::var(CHILD_SIGNAL) {
            finish_writes_before_exiting();
            let write = |file: &mut fs::File| {
                file.write_all(b"first")?;
                low_level::raise(signal.parse().unwrap())?;
                file.write_all(b", second")
            };
            return super::super::replace("out".as_ref(), write).unwrap();
        }
        for signal in [SIGINT, SIGTERM] {
            // The child inherits an ignored SIGINT where the tests run as a background job.
            let fatal = (!is_ignored(signal)).then_some(signal);
            assert_eq!(interrupted_write(signal, "").signal(), fatal);
        }
        #[cfg(target_os = "linux")]
        assert!(interrupted_write(SIGTERM, "trap '' TERM;").success());
    }
}
