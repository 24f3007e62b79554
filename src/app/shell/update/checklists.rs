//! Keeps the Today page up to date. That takes a compiled plant, so it is done in the background.

use std::sync::Arc;

use crate::app::shell::app::App;
use crate::app::state::command::with_local_keys;
use crate::app::state::dialog::Dialog;
use crate::app::state::message::{Message, Notice};
use crate::app::state::page::Page;
use crate::app::state::today::{Standing, TodayEvent};
use crate::app::work::tasks::Post;
use crate::plant::names::counted;
use crate::today::checklist::Checklist;

#[derive(Default)]
pub(crate) struct Checklists {
    is_pending: bool,
    /// What has to wait for it.
    pub(super) then: Option<Message>,
    /// The checklist on which a line has just been answered.
    pub(super) answered: Option<Arc<Checklist>>,
}

impl App {
    pub(in crate::app::shell) fn refresh_today(&mut self) {
        if self.session.page == Page::Today {
            self.work_out_checklist();
        }
    }

    fn work_out_checklist(&mut self) {
        if !self.checklists.is_pending
            && let Some(work) = self.session.today.work_to_do(&self.session.document.content)
        {
            self.checklists.is_pending = true;
            let work = |post: &Post| post.send(TodayEvent::WorkedOut(Ok(Box::new(work()))).into());
            self.tasks.spawn_guarded(None, work, |text| TodayEvent::WorkedOut(Err(text)).into());
        }
    }

    /// Whether the checklist is up to date, or nothing is published. If not, it is being worked out.
    pub(super) fn has_checklist(&mut self) -> bool {
        self.work_out_checklist();
        !self.checklists.is_pending
    }

    /// Keys and clicks wait meanwhile, so that each meets the checklist as the one before it left it.
    pub(in crate::app) fn is_waiting_for_checklist(&self) -> bool {
        self.checklists.is_pending
            && (self.checklists.then.is_some() || !self.session.today.fits(&self.session.document.content))
    }

    pub(super) fn on_worked_out(&mut self, standing: Result<Box<Standing>, String>) {
        self.checklists.is_pending = false;
        self.ctx.request_repaint();
        match standing {
            Ok(standing) => {
                self.session.today.take(*standing, &self.session.document.content);
                self.say_what_followed();
                if let Some(then) = self.checklists.then.take() {
                    self.apply(then);
                }
            }
            Err(text) => {
                self.checklists.then = None;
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
