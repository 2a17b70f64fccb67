//! `expressc lsp`: the language server.

use std::io::{self, BufReader};

use express_lsp::Ending;
use step_runtime::console::Status;

use crate::error::{Error, Result};

/// Serve schemas and exchange files to an editor, on standard input and output
#[derive(Debug, clap::Args)]
pub struct Lsp {
    /// Changes nothing. Some editors pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(&self) -> Result<Status> {
        let ending = express_lsp::serve(BufReader::new(io::stdin()), io::stdout().lock());
        // The protocol asks for the exit code 1 where the editor did not say `shutdown`.
        Ok(match ending.map_err(Error::Output)? {
            Ending::ShutDown => Status::Clean,
            Ending::Abandoned => Status::Faulty,
        })
    }
}
