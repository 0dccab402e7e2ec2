//! Making another program's window a dialog of ours, which the window manager then keeps above it.

use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, MapState, PropMode, Window};
use x11rb::wrapper::ConnectionExt as _;

use super::client::{Client, Result};

/// Returns whether `process` has shown a window yet.
pub fn adopt_window_of(process: u32, parent: Window) -> Result<bool> {
    let client = Client::connect()?;
    let (x, process_id) = (&client.x, client.atom("_NET_WM_PID")?);
    let numbers = |window: Window, property: Atom| -> Option<Vec<u32>> {
        let reply = x.get_property(false, window, property, AtomEnum::ANY, 0, 4096).ok()?.reply().ok()?;
        Some(reply.value32()?.collect())
    };
    let is_shown = |window| {
        let attributes = x.get_window_attributes(window).ok().and_then(|asked| asked.reply().ok());
        attributes.is_some_and(|it| it.map_state == MapState::VIEWABLE && !it.override_redirect)
    };
    // A window manager wraps each window in a frame, and keeps a list of them.
    let root = x.query_tree(parent)?.reply()?.root;
    let windows = match numbers(root, client.atom("_NET_CLIENT_LIST")?) {
        Some(managed) => managed,
        None => x.query_tree(root)?.reply()?.children,
    };
    let is_dialog = |&window: &Window| numbers(window, process_id) == Some(vec![process]) && is_shown(window);
    let Some(dialog) = windows.into_iter().find(is_dialog) else { return Ok(false) };
    x.change_property32(PropMode::REPLACE, dialog, AtomEnum::WM_TRANSIENT_FOR, AtomEnum::WINDOW, &[parent])?;
    x.sync()?;
    Ok(true)
}
