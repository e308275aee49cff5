//! x
pub(crate) fn open(_: schemascope_engine::Engine, _: Vec<std::path::PathBuf>) -> Result<(), String> {
    Ok(())
}
