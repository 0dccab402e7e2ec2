//! The session bus, and the desktop's notifications on it.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::time::Duration;

use zbus::blocking::connection::Builder;
use zbus::blocking::{Connection, Proxy};
use zbus::zvariant::Value;

pub const PORTAL: &str = "org.freedesktop.portal.Desktop";
/// The bus's own custom. A service may have to be started first.
const PATIENCE: Duration = Duration::from_secs(25);

pub fn connect() -> zbus::Result<Connection> {
    Builder::session()?.method_timeout(PATIENCE).build()
}

/// One of the portal's interfaces, such as "Settings".
pub fn portal(bus: &Connection, interface: &str) -> zbus::Result<Proxy<'static>> {
    Proxy::new(bus, PORTAL, "/org/freedesktop/portal/desktop", format!("org.freedesktop.portal.{interface}"))
}

/// A service whose path and interface follow from its name.
pub fn service(name: &'static str) -> zbus::Result<Proxy<'static>> {
    Proxy::new(&connect()?, name, format!("/{}", name.replace('.', "/")), name)
}

/// Tells of a failure when there is no window to tell it in, nor a terminal that shows it.
pub fn alert(title: &str, text: &str) {
    if !io::stderr().is_terminal() {
        let (replaces, actions, hints, timeout) = (0_u32, [""; 0], HashMap::<&str, Value>::new(), -1);
        let notice = (title, replaces, "dialog-error", title, text, &actions[..], hints, timeout);
        let _ = service("org.freedesktop.Notifications").and_then(|it| it.call_method("Notify", &notice));
    }
}
