//! File dialogs and message boxes.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rfd::{FileDialog, MessageDialog, MessageLevel};
use winit::window::Window;

use crate::window::platform::dialog::{Choice, Prompt, Toolkit, Wanted};

const TOOLKIT: Toolkit = if cfg!(windows) { Toolkit::Windows } else { Toolkit::MacOs };

pub struct Dialog {
    dialog: FileDialog,
    wanted: Wanted,
}

impl Dialog {
    /// A dialog holds the window, so no other can be asked for meanwhile.
    pub const CAN_BE_WITHDRAWN: bool = false;

    /// To be called on the window's thread, as winit gives its handle to no other.
    pub fn new(prompt: Prompt, parent: &Arc<Window>) -> Self {
        let mut dialog = FileDialog::new().set_title(prompt.title).set_parent(parent);
        if let Some(folder) = prompt.folder {
            dialog = dialog.set_directory(folder);
        }
        for filter in prompt.wanted.filters(TOOLKIT) {
            dialog = dialog.add_filter(filter.name, &filter.extensions);
        }
        Self { dialog, wanted: prompt.wanted }
    }

    /// Shows the dialog and waits for its answer. The system adds the extension of the chosen format.
    pub fn ask(self, _withdrawn: &AtomicBool) -> Choice {
        let paths = match self.wanted {
            Wanted::Files => self.dialog.pick_files(),
            Wanted::Folder => self.dialog.pick_folder().map(|path| vec![path]),
            Wanted::NewFile { name, .. } => {
                self.dialog.set_file_name(name).save_file().map(|path| vec![path])
            }
        };
        paths.filter(|paths| !paths.is_empty()).map_or(Choice::Cancelled, |paths| Choice::Paths(paths, None))
    }
}

/// Tells of a failure when there is no window to tell it in.
pub fn alert(title: &str, text: &str) {
    MessageDialog::new().set_level(MessageLevel::Error).set_title(title).set_description(text).show();
}
