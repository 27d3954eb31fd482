//! Prints the answer, with rules from crates that it only names.

use {indirect as _, renamed as _};

fn main() {
    println!("{}", language::answer());
}
