//! Generates the lalrpop parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut configuration = lalrpop::Configuration::new();
    configuration.emit_rerun_directives(true);
    configuration.set_out_dir(std::env::var("OUT_DIR")?);
    configuration.process_dir(".")
}
