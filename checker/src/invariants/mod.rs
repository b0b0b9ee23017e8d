//! What holds of every state.
