//! A session bus of the test's own, with stand-ins for the desktop's services.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use zbus::Message;
use zbus::blocking::connection::Builder;
use zbus::blocking::{Connection, MessageIterator};
use zbus::message::Type;
use zbus::zvariant::{ObjectPath, OwnedValue, Value};

use super::display::Display;
use crate::driver::PATIENCE;

const REQUEST: &str = "/org/freedesktop/portal/desktop/request/1";
const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");
const SERVICES: [&str; 3] =
    ["org.freedesktop.portal.Desktop", "org.freedesktop.Notifications", "org.freedesktop.FileManager1"];

pub struct Bus {
    daemon: Child,
    connection: Connection,
    calls: Receiver<Message>,
}

impl Bus {
    /// Its configuration names no services, so none of the machine's is started.
    pub fn start(display: &Display) -> Self {
        let address = display.bus_address();
        let policy = r#"<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>"#;
        let configuration = format!(
            r#"<busconfig><listen>{address}</listen><policy context="default">{policy}</policy></busconfig>"#
        );
        let mut daemon = display.command("dbus-daemon");
        daemon.args(["--print-address", "--config-file"]).arg(display.home.write("bus.conf", configuration));
        let mut daemon = daemon.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("dbus-daemon");
        BufReader::new(daemon.stdout.as_mut().unwrap()).lines().next().expect("an address").unwrap();

        let connection = Builder::address(address.as_str()).unwrap().build().unwrap();
        let (messages, (sender, calls)) = (MessageIterator::from(&connection), mpsc::channel());
        let is_call = |message: &Message| message.message_type() == Type::MethodCall;
        thread::spawn(move || {
            messages.map_while(Result::ok).filter(is_call).all(|it| sender.send(it).is_ok())
        });
        SERVICES.iter().for_each(|&name| connection.request_name(name).unwrap());
        Self { daemon, connection, calls }
    }

    /// Waits for a call of `method`. Others go unanswered.
    #[track_caller]
    fn call(&self, method: &str) -> Message {
        loop {
            let call = self.calls.recv_timeout(PATIENCE).expect(method);
            if call.header().member().is_some_and(|member| member == method) {
                return call;
            }
        }
    }

    /// Waits for a dialog to be asked for, and returns its parent and options.
    #[track_caller]
    pub fn show_dialog(&self, method: &str) -> (String, HashMap<String, OwnedValue>) {
        let call = self.call(method);
        self.connection.reply(&call.header(), &ObjectPath::try_from(REQUEST).unwrap()).unwrap();
        let (parent, _title, options): (_, String, _) = call.body().deserialize().unwrap();
        (parent, options)
    }

    pub fn answer_dialog(&self, code: u32, results: HashMap<&str, Value>) {
        let interface = "org.freedesktop.portal.Request";
        self.connection.emit_signal(None::<&str>, REQUEST, interface, "Response", &(code, results)).unwrap();
    }

    /// Waits for a dialog to be withdrawn while a new one is asked for, in either order.
    #[track_caller]
    pub fn await_replaced_dialog(&self) {
        let mut methods = [(); 2]
            .map(|()| self.calls.recv_timeout(PATIENCE).unwrap().header().member().unwrap().to_string());
        methods.sort();
        assert_eq!(methods, ["Close", "OpenFile"]);
    }

    #[track_caller]
    pub fn tell_color_scheme(&self, scheme: u32) {
        let call = self.call("Read");
        assert_eq!(call.body().deserialize::<(&str, &str)>().unwrap(), SETTING);
        self.connection.reply(&call.header(), &Value::new(Value::new(scheme))).unwrap();
    }

    pub fn change_color_scheme(&self, scheme: u32) {
        let (path, interface) = ("/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings");
        let change = (SETTING.0, SETTING.1, Value::new(scheme));
        self.connection.emit_signal(None::<&str>, path, interface, "SettingChanged", &change).unwrap();
    }

    /// The addresses that the file manager is next asked to show.
    #[track_caller]
    pub fn shown_items(&self) -> Vec<String> {
        let call = self.call("ShowItems");
        self.connection.reply(&call.header(), &()).unwrap();
        call.body().deserialize::<(_, String)>().unwrap().0
    }

    /// The text of the next notification.
    #[track_caller]
    pub fn notification(&self) -> String {
        type Notice = (String, u32, String, String, String, Vec<String>, HashMap<String, OwnedValue>, i32);
        let call = self.call("Notify");
        self.connection.reply(&call.header(), &1_u32).unwrap();
        call.body().deserialize::<Notice>().unwrap().4
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        let _ = self.daemon.kill();
        let _ = self.daemon.wait();
    }
}
