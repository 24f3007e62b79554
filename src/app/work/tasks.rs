//! Work off the window's thread, reporting over a channel.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, unbounded};

use crate::app::state::dialog::Dialog;
use crate::app::state::message::Message;

/// The activity that the window waits for before it closes.
pub(crate) const WRITING: &str = "Writing…";

/// Sends a message to the window and wakes it.
#[derive(Clone)]
pub(crate) struct Post {
    sender: Sender<Message>,
    ctx: egui::Context,
}

impl Post {
    pub fn send(&self, message: Message) {
        // If the window has closed, nobody is waiting for it.
        _ = self.sender.send(message);
        self.ctx.request_repaint();
    }
}

pub(crate) struct Tasks {
    post: Post,
    pub inbox: Receiver<Message>,
    /// Each running task holds a clone, and says what it is doing if that is worth showing.
    running: Vec<Arc<Option<&'static str>>>,
}

impl Tasks {
    pub fn new(ctx: &egui::Context) -> Self {
        let (sender, inbox) = unbounded();
        Self { post: Post { sender, ctx: ctx.clone() }, inbox, running: Vec::new() }
    }

    /// For a thread that lives on, and so is no task.
    pub fn post(&self) -> Post {
        self.post.clone()
    }

    /// A panic in `work` becomes whatever `on_panic` makes of its text.
    pub fn spawn_guarded(
        &mut self,
        activity: Option<&'static str>,
        work: impl FnOnce(&Post) + Send + 'static,
        on_panic: impl FnOnce(String) -> Message + Send + 'static,
    ) {
        let post = self.post.clone();
        let token = Arc::new(activity);
        self.running.retain(|token| Arc::strong_count(token) > 1);
        self.running.push(token.clone());
        std::thread::spawn(move || {
            if let Err(text) = caught(|| work(&post)) {
                post.send(on_panic(text));
            }
            drop(token);
            post.ctx.request_repaint();
        });
    }

    pub fn spawn(&mut self, activity: Option<&'static str>, work: impl FnOnce() -> Option<Message> + Send + 'static) {
        let work = |post: &Post| {
            if let Some(message) = work() {
                post.send(message);
            }
        };
        self.spawn_guarded(activity, work, |text| Dialog::internal_error(text).into());
    }

    fn unfinished(&self) -> impl Iterator<Item = Option<&'static str>> {
        self.running.iter().filter(|token| Arc::strong_count(token) > 1).map(|token| **token)
    }

    pub fn activity(&self) -> Option<&'static str> {
        self.unfinished().flatten().next()
    }

    pub fn is_writing(&self) -> bool {
        self.unfinished().any(|activity| activity == Some(WRITING))
    }

    #[cfg(any(test, feature = "frame-bench"))]
    pub fn is_idle(&self) -> bool {
        self.unfinished().next().is_none() && self.inbox.is_empty()
    }
}

/// What `work` returns, or the text of its panic.
pub(crate) fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("No reason was given").to_owned()
    })
}
