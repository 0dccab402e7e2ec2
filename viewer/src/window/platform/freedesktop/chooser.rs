//! The portal's file dialog.

use std::collections::HashMap;
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use zbus::blocking::{Connection, MessageIterator};
use zbus::message::Type;
use zbus::zvariant::{OwnedObjectPath, OwnedValue, Value};
use zbus::{MatchRule, Message};

use super::zenity::{GLANCE, patterns};
use super::{address, bus};
use crate::window::platform::dialog::{Choice, Prompt, Toolkit, Wanted};

const REQUEST: &str = "org.freedesktop.portal.Request";

/// A name, and patterns that are each marked 0 for "not a MIME type".
type Filter = (String, Vec<(u32, String)>);

/// An error means that there is no portal, or that it has no file dialog.
pub fn ask(prompt: &Prompt, parent: &str, withdrawn: &AtomicBool) -> zbus::Result<Choice> {
    let bus = bus::connect()?;
    let rule = MatchRule::builder().msg_type(Type::Signal).interface(REQUEST)?.member("Response")?.build();
    let responses = MessageIterator::for_match_rule(rule, &bus, None)?;
    let method = if matches!(prompt.wanted, Wanted::NewFile { .. }) { "SaveFile" } else { "OpenFile" };
    let request: OwnedObjectPath =
        bus::portal(&bus, "FileChooser")?.call(method, &(parent, prompt.title, options(prompt)))?;
    let choice = wait(&bus, responses, request, withdrawn)
        .and_then(|response| response.map_or(Ok(Choice::Cancelled), |it| choice(&it, &prompt.wanted)));
    let _ = bus.close();
    Ok(choice.unwrap_or_else(|error| Choice::Failed(error.to_string())))
}

fn options(prompt: &Prompt) -> HashMap<&'static str, Value<'_>> {
    let filters = prompt.wanted.filters(Toolkit::Portal).into_iter();
    let filters: Vec<Filter> =
        filters.map(|it| (it.name.clone(), patterns(&it).map(|pattern| (0, pattern)).collect())).collect();
    let mut options = HashMap::from([("modal", true.into())]);
    options.extend(filters.first().map(|first| ("current_filter", first.clone().into())));
    options.extend((!filters.is_empty()).then(|| ("filters", filters.into())));
    if let Some(folder) = &prompt.folder {
        options.insert("current_folder", [folder.as_os_str().as_bytes(), b"\0"].concat().into());
    }
    match &prompt.wanted {
        Wanted::Files => options.insert("multiple", true.into()),
        Wanted::Folder => options.insert("directory", true.into()),
        Wanted::NewFile { name, .. } => options.insert("current_name", name.into()),
    };
    options
}

/// The response, unless the dialog is withdrawn first.
fn wait(
    bus: &Connection,
    responses: MessageIterator,
    request: OwnedObjectPath,
    withdrawn: &AtomicBool,
) -> zbus::Result<Option<Message>> {
    let (sender, response) = mpsc::channel();
    let path = request.clone();
    thread::spawn(move || {
        let mut responses = responses.map_while(Result::ok);
        responses.find(|it| it.header().path() == Some(&path)).map(|it| sender.send(it))
    });
    while !withdrawn.load(Ordering::Relaxed) {
        match response.recv_timeout(GLANCE) {
            Ok(response) => return Ok(Some(response)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(zbus::Error::Failure("the session bus ended".into()));
            }
        }
    }
    bus.call_method(Some(bus::PORTAL), &request, Some(REQUEST), "Close", &()).map(|_| None)
}

fn choice(response: &Message, wanted: &Wanted) -> zbus::Result<Choice> {
    let (code, mut results): (u32, HashMap<String, OwnedValue>) = response.body().deserialize()?;
    match code {
        0 => {}
        1 => return Ok(Choice::Cancelled),
        _ => return Ok(Choice::ClosedOrFailed("the desktop's portal gave no reason".into())),
    }
    let addresses: Vec<String> = results.remove("uris").map_or(Ok(Vec::new()), TryInto::try_into)?;
    let paths: Vec<_> = addresses.iter().filter_map(|it| address::path(it.as_bytes())).collect();
    if paths.is_empty() {
        return Ok(Choice::Failed("it named no file on this machine".into()));
    }
    let picked = results.remove("current_filter").and_then(|filter| Filter::try_from(filter).ok());
    let extension = match (wanted, picked) {
        (Wanted::NewFile { extensions, .. }, Some((_, patterns))) => extensions
            .iter()
            .find(|extension| patterns.iter().any(|(_, it)| it.strip_prefix("*.") == Some(extension))),
        _ => None,
    };
    Ok(Choice::Paths(paths, extension.copied()))
}
