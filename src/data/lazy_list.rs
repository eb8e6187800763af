//! The labels, descriptions and units of columns, built from the parameters on first use. Many
//! callers never ask for them, and on a small trial building them takes as long as decoding the
//! points.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use crate::parameters::Parameters;

/// Builds an item for each of the given number of columns.
pub(super) type Make<T> = fn(&Parameters, usize) -> Vec<T>;

#[derive(Clone)]
pub(super) enum LazyList<T> {
    Ready(Vec<T>),
    Deferred { parameters: Parameters, count: usize, make: Make<T>, items: OnceLock<Vec<T>> },
}

impl<T> LazyList<T> {
    pub(super) fn new(parameters: &Parameters, count: usize, make: Make<T>) -> Self {
        Self::Deferred { parameters: parameters.clone(), count, make, items: OnceLock::new() }
    }

    /// The number of items. Unlike the slice's `len`, this does not build them.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Ready(items) => items.len(),
            Self::Deferred { count, .. } => *count,
        }
    }
}

impl<T> Deref for LazyList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Ready(items) => items,
            Self::Deferred { parameters, count, make, items } => {
                items.get_or_init(|| make(parameters, *count))
            }
        }
    }
}

impl<T> Default for LazyList<T> {
    fn default() -> Self {
        Self::Ready(Vec::new())
    }
}

impl<T: fmt::Debug> fmt::Debug for LazyList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
