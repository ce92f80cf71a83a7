//! Histories of PBUS, ISR and AN10250.
