//! The `tarpan` program as Windows starts it on a double click: without a console.
//!
//! A terminal does not wait for such a program, so the Windows release has both. This one is `tarpan.exe` there, and
//! the usual one is `tarpan.com`, which a terminal prefers when told `tarpan`.

#![windows_subsystem = "windows"]
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    #[cfg(windows)]
    borrow_the_terminal();
    tarpan::main()
}

/// For a command that was typed as `tarpan.exe` all the same, and whose output would go nowhere.
#[cfg(windows)]
fn borrow_the_terminal() {
    use std::os::windows::io::AsRawHandle;

    let arguments: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    // The window must not end with the terminal.
    let is_for_the_window = arguments.len() <= 1 && arguments.iter().all(|input| input.exists());
    if !is_for_the_window && std::io::stdout().as_raw_handle().is_null() {
        // This fails if there is no terminal.
        _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
    }
}
