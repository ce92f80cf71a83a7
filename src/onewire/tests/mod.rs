mod adapters;
mod channels;
mod ds2405;
mod kernel;
mod odd_thermometers;
mod rigs;
mod search;
mod thermometers;
