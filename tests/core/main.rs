//! The core, through its doors. One binary, so that it is linked once.

mod clock;
mod doors;
mod exhaustive;
mod input;
mod inventory;
mod planning;
mod scheduling;
mod site;
mod solving;
mod studies;
mod walls;
