//! The GA in close-up.
