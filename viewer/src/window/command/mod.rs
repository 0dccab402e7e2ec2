//! Everything that the window can be asked to do.

pub mod keys;
pub mod menus;

use std::path::PathBuf;

use qoi_codec::OpKind;

use crate::document::export;
use crate::window::state::output::ReportKind;
use crate::window::state::region::Region;
use crate::window::state::session::Step;
use crate::window::state::settings::{Backdrop, Tab, Theme};
use crate::window::state::{Channel, Order, Overlay, Side, State, Turn};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    ChooseFiles,
    ChooseFolder,
    TypePath,
    Open(Vec<PathBuf>),
    OpenSample,
    ClearRecent,
    Reload,
    ToggleLiveReload,
    /// Through a file's images, and past either end to the next file.
    Step(Step),
    StepAmongFiles(Step),
    TogglePlaying,
    SetRate(u8),
    ChangeRate(Step),

    ToggleGrid,
    SortBy(Order),
    /// Moves the grid's cursor.
    PointAt(Option<PathBuf>),
    /// Leaves the grid for one of its files.
    ShowFile(PathBuf),

    ShowRename,
    Rename {
        from: PathBuf,
        to: PathBuf,
    },
    Trash,
    UndoTrash,
    Reveal,
    CopyPath,

    ChooseReference,
    SetReference(Option<PathBuf>),
    /// Shows the reference in this way, or the picture alone again if it is already so shown.
    ToggleSide(Side),
    NextDifference,
    ShowAsMeant,
    /// Back from a preview, or from the picture that was meant.
    LeaveVariant,

    SaveAs,
    ShowExport,
    Export(export::Settings, Option<Region>),
    SaveReport(ReportKind),
    InstallDesktop,
    UninstallDesktop,
    Quit,

    CopyImage,
    CopyPixel,
    CopyBreakdown,
    Paste,

    ZoomIn,
    ZoomOut,
    ActualSize,
    Fit,
    /// Shows the overlay, or takes it away if it is already shown.
    ToggleOverlay(Overlay),
    HideOverlay,
    /// Shows one op on the op map, or all again if it is already isolated.
    ToggleIsolated(OpKind),
    SetBlend(u8),
    /// Shows the channel, or all again if it is already shown.
    ToggleChannel(Channel),
    ToggleLinear,
    Turn(Turn),
    ToggleTiled,
    ToggleProfile,
    SetBackdrop(Backdrop),
    SetTheme(Theme),
    ToggleInspector,
    ResizeInspector(f32),
    ShowTab(Tab),
    ToggleFullScreen,
    ToggleHelp,

    Hover(Option<[u32; 2]>),
    /// Moves or lifts the pin, and leaves the view alone.
    SetPin(Option<[u32; 2]>),
    /// Turns the inspector to a page that describes the pinned pixel.
    DescribePin,
    /// Pins a pixel and brings it into view.
    Pin([u32; 2]),
    /// `Pin`, then `DescribePin`.
    Pick([u32; 2]),
    /// By a step on screen.
    MovePin([i32; 2]),
    /// Pins the op this many after the pinned one.
    StepOp(i64),
    ShowGoTo,
    ToggleSelecting,
    SelectRegion(Option<Region>),
    /// Backs out of one thing: the tool, the pin, the region, a preview, then full screen.
    Escape,
}

impl Command {
    pub fn is_enabled(&self, state: &State) -> bool {
        let (picture, has_file) =
            (state.picture(), state.session.path().or(state.session.opening()).is_some());
        match self {
            Self::SaveAs
            | Self::ShowExport
            | Self::CopyImage
            | Self::ZoomIn
            | Self::ZoomOut
            | Self::ActualSize
            | Self::Fit
            | Self::HideOverlay
            | Self::ToggleOverlay(Overlay::Ops | Overlay::Cost)
            | Self::ToggleChannel(_)
            | Self::ToggleLinear
            | Self::Turn(_)
            | Self::ToggleTiled
            | Self::MovePin(_)
            | Self::ShowGoTo
            | Self::ToggleSelecting => picture.is_some(),
            Self::SaveReport(_) | Self::CopyBreakdown => {
                state.inspection().is_some() && picture.is_some_and(|picture| !picture.is_being_analysed())
            }
            Self::StepOp(_) => state.inspection().is_some(),
            Self::ToggleOverlay(Overlay::Difference) => state.differing_pixels().is_some(),
            Self::NextDifference => state.differing_pixels().is_some_and(|pixels| pixels.count > 0),
            Self::ToggleSide(_) => state.matching_reference().is_some(),
            Self::SetReference(None) => state.comparison.chosen.is_some(),
            Self::ShowAsMeant => state
                .comparison
                .diagnosis()
                .is_some_and(|diagnosis| diagnosis.explains_reference() || diagnosis.repaired().is_some()),
            Self::ToggleProfile => picture.is_some_and(|picture| picture.document.profile().is_some()),
            Self::ShowRename | Self::Trash | Self::Reveal | Self::CopyPath => state.file_in_hand().is_some(),
            Self::UndoTrash => !state.trashed.is_empty(),
            Self::ToggleGrid => state.grid.is_open || state.session.path().is_some(),
            Self::SortBy(_) => state.grid.is_open,
            Self::TogglePlaying => !state.grid.is_open && state.session.playable().is_some(),
            Self::CopyPixel => {
                picture.zip(state.focused_pixel()).is_some_and(|(picture, pixel)| picture.holds(pixel))
            }
            Self::Reload => has_file,
            Self::Step(_) | Self::StepAmongFiles(_) => has_file && !state.grid.is_open,
            _ => true,
        }
    }

    /// Whether the command's switch is on, if it has one.
    pub fn is_on(&self, state: &State) -> Option<bool> {
        Some(match *self {
            Self::ToggleLiveReload => state.settings.live_reload,
            Self::ToggleOverlay(overlay) => state.overlay() == Some(overlay),
            Self::HideOverlay => state.overlay().is_none(),
            Self::ToggleChannel(channel) => state.look.channel == channel,
            Self::ToggleLinear => state.look.linear,
            Self::ToggleTiled => state.look.tiled,
            Self::ToggleProfile => state.look.applies_profile,
            Self::ToggleSide(side) => state.side() == side,
            Self::ToggleGrid => state.grid.is_open,
            Self::SortBy(order) => state.grid.order == order,
            Self::TogglePlaying => state.session.is_playing(),
            Self::SetRate(rate) => state.look.rate == rate,
            Self::SetBackdrop(backdrop) => state.settings.backdrop == backdrop,
            Self::SetTheme(theme) => state.settings.theme == theme,
            Self::ToggleInspector => state.shows_inspector(),
            Self::ShowTab(tab) => state.settings.tab == tab,
            Self::ToggleFullScreen => state.full_screen,
            Self::ToggleSelecting => state.selection.selecting,
            _ => return None,
        })
    }
}
