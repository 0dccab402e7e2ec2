//! Deciding every output's name before anything is written.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::cli::input::Tree;
use crate::document::folder::{is_named_like_a_picture, stem};
use crate::document::has_image_extension;
use crate::document::save::identities;
use crate::document::text::{io_cause, plain_name};

pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
}

#[derive(Default)]
pub struct Plan {
    pub jobs: Vec<Job>,
    /// The inputs that will not be converted, each with the cause.
    pub refused: Vec<(PathBuf, String)>,
    /// How many files in the folders are not named like images.
    pub skipped: u64,
}

impl Plan {
    /// A file goes straight into `folder`. A folder's content keeps its structure there.
    pub fn new(inputs: &[PathBuf], folder: &Path, extension: &str) -> Self {
        let job = |input: &Path, relative: &Path| {
            let stem_and_extension = match is_named_like_a_picture(relative) {
                true => relative.with_file_name(stem(relative)).with_added_extension(extension),
                false => relative.with_added_extension(extension),
            };
            Job { input: input.to_owned(), output: folder.join(stem_and_extension) }
        };
        let mut plan = Self::default();
        for input in inputs {
            if input.is_dir() {
                let tree = Tree::walk(input, has_image_extension, Some(folder));
                if tree.files.is_empty() && tree.unreadable.is_empty() {
                    plan.refused.push((input.clone(), "no image in this folder".into()));
                }
                plan.jobs.extend(
                    tree.files.iter().filter_map(|file| Some(job(file, file.strip_prefix(input).ok()?))),
                );
                plan.refused.extend(tree.unreadable);
                plan.skipped += tree.other_files;
            } else if let Err(error) = input.metadata() {
                plan.refused.push((input.clone(), io_cause(&error)));
            } else {
                plan.jobs.push(job(input, Path::new(input.file_name().unwrap_or_default())));
            }
        }
        plan.refuse_collisions();
        plan
    }

    /// Neither of two rivals for a name is converted: whichever won, the output could be taken for the other.
    fn refuse_collisions(&mut self) {
        let paths = self.jobs.iter().map(|job| &job.input).chain(self.jobs.iter().map(|job| &job.output));
        let identities = identities(paths.map(PathBuf::as_path));
        let (inputs, outputs) = identities.split_at(self.jobs.len());
        let readers: HashMap<&PathBuf, usize> = inputs.iter().zip(0..).collect();
        let mut writers: HashMap<&PathBuf, Vec<usize>> = HashMap::new();
        for (index, output) in outputs.iter().enumerate() {
            writers.entry(output).or_default().push(index);
        }

        let mut is_kept = Vec::new();
        for (index, job) in self.jobs.iter().enumerate() {
            let writers = &writers[&outputs[index]];
            let rival = writers.iter().find(|&&other| inputs[other] != inputs[index]);
            let overwrites_an_input =
                outputs[index] != inputs[index] && readers.contains_key(&outputs[index]);
            let conflict = match rival {
                Some(&rival) => {
                    Some(format!("is also the output of {}", plain_name(&self.jobs[rival].input)))
                }
                None => overwrites_an_input.then(|| "is another input".to_owned()),
            };
            // A file that was named twice is converted once.
            is_kept.push(conflict.is_none() && writers[0] == index);
            if let Some(conflict) = conflict {
                let cause = format!("not converted: {} {conflict}", plain_name(&job.output));
                self.refused.push((job.input.clone(), cause));
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.jobs.retain(|_| is_kept.next() == Some(true));
    }
}
