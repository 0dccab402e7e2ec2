//! Finder's open event on macOS.
//!
//! A double-click reaches a macOS program as a call on its application delegate, not as an argument.
//! winit 0.30 owns that delegate and panics if it is replaced, so the method is added to winit's class.
#![allow(unsafe_code)]

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use eframe::egui::Context;
use objc2::runtime::{AnyObject, Imp, Sel};
use objc2::{class, ffi, msg_send, sel};
use objc2_foundation::{NSArray, NSURL};
use winit::event_loop::EventLoop;

static OPENED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static WINDOW: OnceLock<Context> = OnceLock::new();

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);

/// Runs the window. The event loop is ours, because the event that launched the program arrives after
/// winit has made its delegate and before eframe makes the app.
pub fn run<App: eframe::App + 'static>(
    name: &str,
    options: eframe::NativeOptions,
    app: impl FnOnce(&eframe::CreationContext<'_>) -> App,
) -> eframe::Result {
    let event_loop = EventLoop::with_user_event().build()?;
    listen();
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        WINDOW.get_or_init(|| creation.egui_ctx.clone());
        Ok(Box::new(app(creation)))
    });
    let mut handler = eframe::create_native(name, options, create, &event_loop);
    Ok(event_loop.run_app(&mut handler)?)
}

/// The files that Finder has sent since the last call.
pub fn opened() -> Vec<PathBuf> {
    std::mem::take(&mut *OPENED.lock().unwrap_or_else(PoisonError::into_inner))
}

fn listen() {
    // SAFETY: this is the main thread, or the event loop could not have been built. `open_urls` has the
    // signature that AppKit gives the selector and that the type string spells, and winit keeps the
    // delegate alive for as long as its event loop.
    unsafe {
        let application: *mut AnyObject = msg_send![class!(NSApplication), sharedApplication];
        let delegate: *mut AnyObject = msg_send![application, delegate];
        let Some(delegate) = delegate.as_ref() else { return };
        let class = std::ptr::from_ref(delegate.class()).cast_mut();
        let method = std::mem::transmute::<OpenUrls, Imp>(open_urls);
        ffi::class_addMethod(class, sel!(application:openURLs:), method, c"v@:@@".as_ptr());
        // AppKit may note a delegate's methods when it is set, so set it afresh.
        let () = msg_send![application, setDelegate: None::<&AnyObject>];
        let () = msg_send![application, setDelegate: delegate];
    }
}

extern "C-unwind" fn open_urls(
    _delegate: &AnyObject,
    _: Sel,
    _application: &AnyObject,
    urls: &NSArray<NSURL>,
) {
    let paths = urls.to_vec().into_iter().filter_map(|url| url.to_file_path());
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).extend(paths);
    if let Some(ctx) = WINDOW.get() {
        ctx.request_repaint();
    }
}
