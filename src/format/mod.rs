//! Reading and writing: text and bytes in, text and bytes out.

// Only the command uses all of this. The page gets much of it from a second module, `tools/files`.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod json;
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) mod link;
#[cfg(feature = "cli")]
mod lp;
#[cfg(test)]
mod mutation;
#[cfg(feature = "cli")]
pub(crate) mod result;
pub(crate) mod sheet;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod ticks;
mod value;
#[cfg(any(feature = "cli", target_arch = "wasm32"))]
pub(crate) mod verdict;
#[cfg(feature = "workbook")]
pub(crate) mod workbook;
