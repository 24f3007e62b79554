//! Hears that the system is ending the program, of which the window toolkit says nothing.
//!
//! If the listening cannot be set up, the program is ended at once, and the last autosave is still there.

use super::upkeep::LAST_WRITES;
use crate::app::state::message::Message;
use crate::app::work::tasks::Post;

/// Normally the program ends before this returns. But a window that hangs must not hold the system up.
fn shut_down(post: &Post) {
    post.send(Message::ShutDown);
    std::thread::sleep(2 * LAST_WRITES);
}

#[cfg(unix)]
pub(super) fn listen(post: Post) {
    use signal_hook::consts::SIGTERM;

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM]) else { return };
    std::thread::spawn(move || {
        signals.forever().next();
        shut_down(&post);
        _ = signal_hook::low_level::emulate_default_handler(SIGTERM);
    });
}

/// Windows tells every window, even one that is never shown, and ends the program once all have answered.
#[cfg(windows)]
pub(super) fn listen(post: Post) {
    use winsafe::prelude::*;
    use winsafe::{co, gui};

    std::thread::spawn(move || {
        let listener = gui::WindowMain::new(gui::WindowMainOpts { style: co::WS::POPUP, ..Default::default() });
        listener.on().wm_end_session(move |news| {
            if news.is_session_being_ended {
                shut_down(&post);
            }
            Ok(())
        });
        _ = listener.run_main(Some(co::SW::HIDE));
    });
}
