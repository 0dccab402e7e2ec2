//! Pictures that stand in for the open file.

use std::sync::Arc;

use super::region::Region;
use super::session::Picture;
use crate::document::Document;

/// A picture that was made from the open file, and is shown in its place until that changes.
pub struct Variant {
    /// The id of what the session shows.
    pub source: u64,
    pub picture: Picture,
    pub purpose: Purpose,
}

pub enum Purpose {
    /// The picture that a faulty encoder meant.
    AsMeant,
    Preview(Box<Preview>),
}

/// What a previewed export was made from, and what to go back to.
pub struct Preview {
    pub original: Picture,
    pub region: Option<Region>,
    pub under: Option<Variant>,
}

impl Variant {
    /// `stem` starts its name, which must not be that of the file that it was made from.
    pub fn new(source: u64, stem: &str, document: Arc<Document>, purpose: Purpose) -> Self {
        let what = if matches!(purpose, Purpose::AsMeant) { "as-meant" } else { "preview" };
        Self { source, picture: Picture::new(format!("{stem}-{what}.qoi"), None, document), purpose }
    }

    pub fn preview(&self) -> Option<&Preview> {
        if let Purpose::Preview(preview) = &self.purpose { Some(preview) } else { None }
    }
}
