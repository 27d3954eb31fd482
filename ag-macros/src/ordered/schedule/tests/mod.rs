mod notation;
mod oracle;
mod paper;
mod random;
