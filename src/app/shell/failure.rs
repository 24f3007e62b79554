//! What the planner is told when the window cannot open, or has crashed. There may be no terminal to read.

use std::io::Write;
use std::path::Path;

const GRAPHICS_REMEDY: &str = if cfg!(windows) {
    "It needs Windows 10 or later with OpenGL 2, Direct3D 12 or Vulkan. Run Windows Update, or install the driver for \
     this computer's graphics card. In a virtual machine, install its guest tools and turn on 3D graphics."
} else if cfg!(target_os = "macos") {
    "It needs OpenGL 2. In a virtual machine, turn on 3D graphics."
} else {
    "It needs OpenGL 2 and the desktop's libraries. Install Mesa, which also works without a graphics card: on Debian \
     and Ubuntu, the packages libegl1, libgl1, libgl1-mesa-dri and libxkbcommon-x11-0."
};

const WITHOUT_A_WINDOW: &str = "Without a window, plan with `tarpan solve INPUT`; see `tarpan --help`.";

pub(super) fn cannot_start(cause: &str) -> String {
    format!("Tarpan cannot show its window: {cause}.\n{WITHOUT_A_WINDOW}")
}

pub(super) fn cannot_draw(cause: &str) -> String {
    format!(
        "Tarpan cannot show its window on this computer.\n\n{GRAPHICS_REMEDY}\n\n{WITHOUT_A_WINDOW}\n\nDetails: {cause}"
    )
}

/// `copy` is where unsaved work is kept, if there was any and it could be written.
pub(crate) fn crashed(cause: &str, copy: Option<&Path>) -> String {
    let work = match copy.filter(|copy| copy.is_file()) {
        Some(copy) => {
            format!(
                "Start Tarpan again, and it offers to restore your unsaved work. The copy is in\n{}",
                copy.display()
            )
        }
        None => "What you have saved is safe.".to_owned(),
    };
    format!("Tarpan ran into a fault and had to close.\n\n{work}\n\nDetails: {cause}")
}

pub(super) fn print(text: &str) {
    // With standard error gone, there is nobody to tell here.
    _ = writeln!(std::io::stderr(), "error: {text}");
}

/// Prints it, and shows it in the system's own message box, which needs no renderer.
pub(super) fn show(text: &str) {
    print(text);
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Tarpan").set_description(text).show();
}
