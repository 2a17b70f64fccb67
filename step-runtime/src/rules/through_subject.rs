//! The context's caches, for a rule that has only its subject to reach them by.

use super::value::Data;
use super::{Cx, Value};
use crate::schema::CacheId;

impl<'m> Value<'m> {
    /// The context of a subject that may be large: an instance, or an aggregate in the file.
    fn subject_context(&self) -> Option<Cx<'m>> {
        match self.data {
            Data::Instance(cx, _) | Data::Stored(cx, ..) => Some(cx),
            _ => None,
        }
    }

    /// [`Context::kept`](super::Context::kept). If this value is not from a file, `body` just runs.
    #[doc(hidden)]
    #[inline]
    pub fn kept(&self, cache: CacheId, inputs: &[&Self], mut body: impl FnMut() -> Self) -> Self {
        match self.subject_context() {
            Some(cx) => cx.kept(cache, inputs, body),
            None => body(),
        }
    }

    /// [`Context::with_equal_key`](super::Context::with_equal_key), or `?` if this value is not from
    /// a file.
    #[doc(hidden)]
    #[inline]
    pub fn with_equal_key(
        &self,
        cache: CacheId,
        source: &Self,
        wanted: &Self,
        key: impl FnMut(&Self) -> Self,
    ) -> Self {
        let cx = self.subject_context();
        cx.map_or(Self::INDETERMINATE, |cx| cx.with_equal_key(cache, source, wanted, key))
    }
}
