//! Gives the programs for Windows their icon, version information and manifest.

fn main() -> Result<(), embed_resource::CompilationResult> {
    println!("cargo::rerun-if-changed=assets/windows");
    let version = [
        concat!("MAJOR=", env!("CARGO_PKG_VERSION_MAJOR")),
        concat!("MINOR=", env!("CARGO_PKG_VERSION_MINOR")),
        concat!("PATCH=", env!("CARGO_PKG_VERSION_PATCH")),
    ];
    // This does nothing for other systems, or on a Windows without a resource compiler.
    embed_resource::compile("assets/windows/tarpan.rc", version).manifest_optional()
}
