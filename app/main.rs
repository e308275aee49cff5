//! The `schemascope` program.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    schemascope::run(schemascope::engine::Engine::new())
}
