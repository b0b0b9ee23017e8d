//! The testers.
