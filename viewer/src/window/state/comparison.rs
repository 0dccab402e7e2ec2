//! The picture against a reference, and the mistake behind a difference.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use eframe::egui::Context;
use qoi_codec::diagnosis::Diagnosis;

use super::job::{Activity, Job};
use super::session::{Failure, OpenFile, Picture};
use crate::document::diff::{self, ByteChange, Diff};
use crate::document::{self, Document, container};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A file that the person chose. Only against this is an encoder blamed.
    Chosen,
    /// The picture before the last reload.
    Previous,
    /// What a previewed export was made from.
    Original,
}

#[derive(Clone)]
pub struct Reference {
    pub role: Role,
    pub id: u64,
    pub name: String,
    /// A large previous version is let go when its file changes again.
    pub document: Weak<Document>,
}

impl Reference {
    pub fn of(picture: &Picture, role: Role) -> Self {
        Self { role, id: picture.id, name: picture.name.clone(), document: Arc::downgrade(&picture.document) }
    }
}

/// How a picture differs from its reference.
pub struct Difference {
    /// The ids of the two.
    pub subject: [u64; 2],
    pub diff: Diff,
    pub bytes: Option<ByteChange>,
    /// The width and height of each.
    pub sizes: [[u32; 2]; 2],
}

/// What is diagnosed.
enum Patient {
    Document(Arc<Document>),
    /// An image that does not open, by its file and index.
    Unopened(PathBuf, usize),
}

/// Work on what is on screen, which is done again whenever that is something else.
struct Study<Subject, T> {
    subject: Option<Subject>,
    job: Option<Job<Option<T>>>,
    result: Option<Arc<T>>,
}

impl<Subject, T> Default for Study<Subject, T> {
    fn default() -> Self {
        Self { subject: None, job: None, result: None }
    }
}

impl<Subject, T: Send + 'static> Study<Subject, T> {
    fn poll(&mut self) {
        if let Some(result) = Job::take(&mut self.job) {
            self.result = result.map(Arc::new);
        }
    }
}

#[derive(Default)]
pub struct Comparison {
    pub chosen: Option<OpenFile>,
    reference: Option<Reference>,
    /// Keeps the reference alive while it is on screen.
    in_view: Option<Arc<Document>>,
    difference: Study<[u64; 2], Difference>,
    /// It is about a picture or a failure, and the chosen reference if there is one.
    diagnosis: Study<(u64, Option<u64>), Diagnosis>,
}

impl Comparison {
    pub fn choose(&mut self, ctx: &Context, path: Option<&Path>) {
        let absolute = path.map(|path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        self.chosen = absolute.map(|path| OpenFile::read(ctx, &path));
    }

    pub fn reference(&self) -> Option<&Reference> {
        self.reference.as_ref()
    }

    /// For a moment after a reload, it is that of the version before, so that nothing flickers.
    pub fn difference(&self) -> Option<&Arc<Difference>> {
        self.difference.result.as_ref()
    }

    pub fn is_comparing(&self) -> bool {
        self.difference.job.is_some()
    }

    /// Only one that names a cause.
    pub fn diagnosis(&self) -> Option<&Arc<Diagnosis>> {
        self.diagnosis.result.as_ref()
    }

    pub fn chosen_document(&self) -> Option<Arc<Document>> {
        self.chosen_picture().map(|picture| Arc::clone(&picture.document))
    }

    pub fn activity(&self) -> Option<Activity> {
        let is_reading = self.chosen.as_ref().is_some_and(OpenFile::is_reloading);
        let doing = [
            (is_reading, "Opening the reference"),
            (self.is_comparing(), "Comparing"),
            (self.diagnosis.job.is_some(), "Looking for the cause"),
        ];
        doing.into_iter().find(|(is_so, _)| *is_so).map(|(_, label)| Activity::new(label))
    }

    /// Settles which reference holds, and compares `picture` with it.
    pub fn compare(
        &mut self,
        ctx: &Context,
        picture: Option<&Picture>,
        original: Option<&Picture>,
        is_in_view: bool,
    ) {
        let previous = || {
            let (id, document) = picture?.previous.clone()?;
            Some(Reference { role: Role::Previous, id, name: "the previous version".into(), document })
        };
        self.reference = match (original, &self.chosen) {
            (Some(original), _) => Some(Reference::of(original, Role::Original)),
            (None, Some(chosen)) => chosen.picture().map(|chosen| Reference::of(chosen, Role::Chosen)),
            (None, None) => previous(),
        };
        let document = self.reference.as_ref().and_then(|reference| reference.document.upgrade());
        self.in_view = document.clone().filter(|_| is_in_view);

        let study = &mut self.difference;
        let subject =
            picture.zip(self.reference.as_ref()).map(|(picture, reference)| [picture.id, reference.id]);
        if subject != study.subject {
            let (Some(subject), Some(picture), Some(reference)) = (subject, picture, document) else {
                return *study = Study { subject, ..Study::default() };
            };
            let sizes = [picture.size(), [reference.width(), reference.height()]];
            let image = Arc::clone(&picture.document);
            study.subject = Some(subject);
            study.result.take_if(|old| old.sizes != sizes);
            study.job = Some(Job::spawn(ctx, move |_| {
                let (diff, bytes) =
                    (Diff::between(&image, &reference, 0), ByteChange::between(&image, &reference));
                Some(Difference { subject, diff, bytes, sizes })
            }));
        }
        study.poll();
    }

    /// Looks for a cause, once something is known to be wrong. A sound picture costs nothing.
    pub fn diagnose(&mut self, ctx: &Context, picture: Option<&Picture>, failure: Option<(&Failure, usize)>) {
        let reference = self.chosen_picture().map(|chosen| chosen.id);
        let is_wrong = |picture: &&Picture| {
            let differs = |found: &Arc<Difference>| {
                Some(found.subject) == reference.map(|id| [picture.id, id]) && !found.diff.agrees()
            };
            let own = picture.inspection().filter(|inspection| inspection.picture_id == picture.id);
            picture.document.source().is_qoi()
                && (self.difference().is_some_and(differs) || own.is_some_and(|own| own.finding_count() > 0))
        };
        let patient = match (picture.filter(is_wrong), failure) {
            (Some(picture), _) => Some((picture.id, Patient::Document(Arc::clone(&picture.document)))),
            (None, Some((failure, index))) => {
                Some((failure.id, Patient::Unopened(failure.path.clone(), index)))
            }
            (None, None) => None,
        };
        let subject = patient.as_ref().map(|&(id, _)| (id, reference));
        if subject != self.diagnosis.subject {
            let reference = self.chosen_document();
            let job = patient.map(|(_, patient)| {
                Job::spawn(ctx, move |cancel| {
                    let diagnose = |bytes: &[u8]| diff::diagnose(bytes, reference.as_deref(), cancel);
                    let diagnosis = match patient {
                        Patient::Document(document) => diagnose(&document.qoi_bytes().ok()?),
                        Patient::Unopened(path, index) => diagnose(
                            &container::image_at(document::open_input(&path).ok()?, index).ok()?.bytes,
                        ),
                    };
                    diagnosis.filter(|diagnosis| !diagnosis.causes().is_empty())
                })
            });
            self.diagnosis = Study { subject, job, result: None };
        }
        self.diagnosis.poll();
    }

    fn chosen_picture(&self) -> Option<&Picture> {
        self.chosen.as_ref()?.picture()
    }
}
