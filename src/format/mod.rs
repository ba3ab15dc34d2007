//! Reading and writing: text and bytes in, text and bytes out.

pub(crate) mod json;
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) mod link;
#[cfg(feature = "cli")]
pub(crate) mod result;
pub(crate) mod text;
#[cfg(any(feature = "cli", target_arch = "wasm32"))]
pub(crate) mod verdict;
