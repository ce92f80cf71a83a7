//! Finding the options with which a bus answers.
