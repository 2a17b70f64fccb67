//! Forms that break the standard, but whose meaning is plain.

use crate::Fault;

/// The quirks of one record, each once.
#[derive(Debug, Clone, Default)]
pub(super) struct Quirks(pub Vec<Fault>);

impl Quirks {
    #[cold]
    pub fn note(&mut self, quirk: Fault) {
        if !self.0.contains(&quirk) {
            self.0.push(quirk);
        }
    }

    /// Removes `quirk`, and says whether it was there.
    pub fn take(&mut self, quirk: Fault) -> bool {
        self.0.extract_if(.., |noted| *noted == quirk).count() > 0
    }
}
