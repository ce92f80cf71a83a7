//! Histories of 1-Wire switches, thermometers and the panel.
