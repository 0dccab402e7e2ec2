//! The desktop's choice of light or dark, which winit does not ask for here.

use std::thread;

use eframe::egui::{Context, Theme};
use zbus::zvariant::{OwnedValue, Value};

use super::bus;

const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");

/// Best called before the window is made, so that the answer is in for the first frame.
pub fn follow_theme(ctx: &Context) {
    let ctx = ctx.clone();
    // egui uses its fallback where winit names no theme. Without a portal, that stays dark.
    thread::spawn(move || {
        listen(|theme| {
            ctx.options_mut(|options| options.fallback_theme = theme);
            ctx.request_repaint();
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
