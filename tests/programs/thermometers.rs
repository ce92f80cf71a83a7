//! Thermometers, switch channels and the passive adapter.
