//! A name that is asked for: to add, rename or duplicate something.

use crate::plant::schema::Entity;

pub(crate) enum Target {
    Add(Entity),
    Rename(Entity, String),
    Duplicate(Entity, String),
    Scenario(usize),
}

pub(crate) struct Naming {
    pub target: Target,
    pub text: String,
    pub fault: Option<String>,
    pub is_new: bool,
}

impl Naming {
    pub fn new(target: Target, text: &str) -> Self {
        Self { target, text: text.to_owned(), fault: None, is_new: true }
    }
}
