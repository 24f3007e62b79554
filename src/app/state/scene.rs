//! All that a view is given.

use super::document::Content;
use super::job::Job;
use super::message::Message;
use super::session::Session;

/// What a view may read, and where it leaves its messages.
pub(crate) struct Scene<'a> {
    pub session: &'a Session,
    /// The two parts of the session that most views read.
    pub content: &'a Content,
    pub job: Option<&'a Job>,
    pub out: &'a mut Vec<Message>,
}

impl<'a> Scene<'a> {
    pub fn new(session: &'a Session, out: &'a mut Vec<Message>) -> Self {
        Self { session, content: &session.document.content, job: session.job.as_ref(), out }
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        self.out.push(message.into());
    }

    /// Sends the message if the widget was clicked.
    pub fn send_if(&mut self, response: &egui::Response, message: impl Into<Message>) {
        if response.clicked() {
            self.send(message);
        }
    }
}
