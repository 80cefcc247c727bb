//! What the reader has to tell the user, gathered as it goes.

use crate::error::Problem;

#[derive(Default)]
pub struct Findings {
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    pub questions: Vec<Problem>,
}

impl Findings {
    pub fn assume(&mut self, text: impl Into<String>) {
        add(&mut self.assumptions, text.into());
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        add(&mut self.warnings, text.into());
    }

    /// Leaves a matter open until the user sets `field`. Reading goes on, so that they can see the model.
    pub fn ask(&mut self, field: &str, message: impl Into<String>) {
        if !self.is_open(field) {
            self.questions.push(Problem::in_field(field, message));
        }
    }

    /// Takes back a question that rested on something which is now in doubt.
    pub fn withdraw(&mut self, field: &str) {
        self.questions.retain(|question| question.field.as_deref() != Some(field));
    }

    pub fn is_open(&self, field: &str) -> bool {
        self.questions.iter().any(|question| question.field.as_deref() == Some(field))
    }
}

/// Files of one realisation each would otherwise say the same thing many times.
fn add(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}

/// "1 row" or "1,200 rows".
pub fn count(amount: u64, thing: &str) -> String {
    format!("{} {thing}{}", crate::words::number(amount as f64), if amount == 1 { "" } else { "s" })
}

/// "10 x 10 x 5".
pub fn by(sizes: [f64; 3]) -> String {
    sizes.map(crate::words::number).join(" x ")
}
