mod adapters;
mod channels;
mod ds2405;
mod rigs;
mod search;
mod thermometers;
