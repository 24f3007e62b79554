//! Keeps the Today page up to date. For a large plant that takes longer than a frame, and is done in the background.

use std::sync::Arc;

use crate::app::shell::app::App;
use crate::app::state::command::with_local_keys;
use crate::app::state::dialog::Dialog;
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::state::today::{Standing, TodayEvent};
use crate::app::work::tasks::Post;
use crate::plant::names::counted;
use crate::today::checklist::Checklist;

pub(crate) struct Checklists {
    /// A published schedule with more steps is a large one. Tests make it less.
    pub few_steps: usize,
    is_pending: bool,
    /// The checklist on which a line has just been answered.
    pub(super) answered: Option<Arc<Checklist>>,
}

impl Default for Checklists {
    fn default() -> Self {
        Self { few_steps: 500, is_pending: false, answered: None }
    }
}

impl App {
    pub(in crate::app::shell) fn refresh_today(&mut self) {
        let (content, today) = (&self.session.document.content, &mut self.session.today);
        if self.session.page != Page::Today || self.checklists.is_pending {
            return;
        }
        if content.published.as_ref().is_none_or(|published| published.records.len() <= self.checklists.few_steps) {
            today.refresh(content);
            self.say_what_followed();
        } else if let Some(work) = today.work_to_do(content) {
            self.checklists.is_pending = true;
            let work = |post: &Post| post.send(TodayEvent::WorkedOut(Ok(Box::new(work()))).into());
            self.tasks.spawn_guarded(None, work, |text| TodayEvent::WorkedOut(Err(text)).into());
        }
    }

    /// Keys and clicks wait meanwhile, so that each meets the checklist as the one before it left it.
    pub(in crate::app::shell) fn is_waiting_for_checklist(&self) -> bool {
        self.checklists.is_pending && !self.session.today.fits(&self.session.document.content)
    }

    pub(super) fn on_worked_out(&mut self, standing: Result<Box<Standing>, String>) {
        self.checklists.is_pending = false;
        self.ctx.request_repaint();
        match standing {
            Ok(standing) => {
                self.session.today.take(*standing, &self.session.document.content);
                self.say_what_followed();
            }
            Err(text) => {
                self.session.page = Page::Plant;
                self.queue_dialog(Dialog::internal_error(text));
            }
        }
    }

    fn say_what_followed(&mut self) {
        let today = &self.session.today;
        let Some(before) = self.checklists.answered.take_if(|_| today.fits(&self.session.document.content)) else {
            return;
        };
        let after = today.standing().and_then(|standing| standing.checklist.as_ref().ok());
        let followed = after.map_or(0, |after| after.changed_since(&before));
        if followed > 0 {
            let text = format!("That changed {} too. Ctrl+Z takes it back.", counted(followed, "other line"));
            self.notify(Notice::done(with_local_keys(&self.ctx, &text)));
        }
    }
}
