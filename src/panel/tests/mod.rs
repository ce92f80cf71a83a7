mod files;
mod outages;
mod plant;
mod supervisor;
