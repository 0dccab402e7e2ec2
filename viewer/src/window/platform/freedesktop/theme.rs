//! The desktop's choice of light or dark, which winit does not ask for here.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};
use std::thread;

use eframe::egui::{Context, Plugin, RawInput, Theme};
use zbus::zvariant::{OwnedValue, Value};

use super::bus;

const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");

struct SystemTheme {
    changes: Mutex<Receiver<Theme>>,
    current: Option<Theme>,
}

/// Best called before the window is made, so that the answer is in for the first frame.
pub fn follow_theme(ctx: &Context) {
    let (sender, changes) = mpsc::channel();
    ctx.add_plugin(SystemTheme { changes: Mutex::new(changes), current: None });
    let ctx = ctx.clone();
    // Without a portal there is no answer, and egui's fallback stays.
    thread::spawn(move || {
        listen(|theme| {
            if sender.send(theme).is_ok() {
                ctx.request_repaint();
            }
        })
    });
}

fn listen(tell: impl Fn(Theme)) -> zbus::Result<()> {
    let settings = bus::portal(&bus::connect()?, "Settings")?;
    let changes = settings.receive_signal_with_args("SettingChanged", &[(0, SETTING.0), (1, SETTING.1)])?;
    if let Ok(scheme) = settings.call::<_, _, OwnedValue>("Read", &SETTING) {
        tell(theme_for(&scheme));
    }
    for change in changes {
        let (_, _, scheme): (String, String, OwnedValue) = change.body().deserialize()?;
        tell(theme_for(&scheme));
    }
    Ok(())
}

/// 1 is dark and 2 light. 0 is "no preference", which is what GNOME says when it is light.
fn theme_for(scheme: &Value) -> Theme {
    match scheme {
        Value::Value(wrapped) => theme_for(wrapped),
        Value::U32(1) => Theme::Dark,
        _ => Theme::Light,
    }
}

impl Plugin for SystemTheme {
    fn debug_name(&self) -> &'static str {
        "system theme"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        let changes = self.changes.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.current = changes.try_iter().last().or(self.current);
        input.system_theme = self.current.or(input.system_theme);
    }
}
