//! Serial servers: raw TCP and RFC 2217.
