//! Ports over the network.
