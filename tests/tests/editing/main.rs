//! Reading, printing and editing, through the libraries.

mod conformance;
