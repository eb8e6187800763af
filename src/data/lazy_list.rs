//! Labels that are made only when they are asked for: on a small trial, making them takes as long
//! as decoding the points.

use std::fmt;
use std::ops::Deref;
use std::sync::OnceLock;

use crate::parameters::Parameters;

/// Makes the items for a number of columns.
pub(super) type Make<T> = fn(&Parameters, usize) -> Vec<T>;

#[derive(Clone)]
pub(super) enum LazyList<T> {
    Made(Vec<T>),
    Later { parameters: Parameters, count: usize, make: Make<T>, items: OnceLock<Vec<T>> },
}

impl<T> LazyList<T> {
    pub(super) fn new(parameters: &Parameters, count: usize, make: Make<T>) -> Self {
        Self::Later { parameters: parameters.clone(), count, make, items: OnceLock::new() }
    }

    /// Known without making the items.
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Made(items) => items.len(),
            Self::Later { count, .. } => *count,
        }
    }
}

impl<T> Deref for LazyList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Made(items) => items,
            Self::Later { parameters, count, make, items } => {
                items.get_or_init(|| make(parameters, *count))
            }
        }
    }
}

impl<T> Default for LazyList<T> {
    fn default() -> Self {
        Self::Made(Vec::new())
    }
}

impl<T: fmt::Debug> fmt::Debug for LazyList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
