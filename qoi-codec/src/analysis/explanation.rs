//! Why an op is as long as it is.

use core::fmt::{self, Write};

use super::detail::{Checkpoint, slot_read};
use super::field::{CHANNEL_NAMES, Role, layout};
use super::is_run;
use crate::{Format, Op, OpKind, OpRecord, Pixel, Slot};

/// Why no cheaper op fit, or which one would have. It displays as one sentence, without a capital
/// or a full stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Explanation(Reason);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    /// This op and the one before it could have been one run.
    SplitRun {
        run: OpKind,
        pixels: u32,
        saved: usize,
    },
    Wasteful {
        cheaper: OpKind,
        saved: usize,
    },
    Run {
        kind: OpKind,
        pixels: u32,
    },
    ClippedRun {
        stored: u32,
        pixels: u32,
    },
    Indexed(Slot),
    EmptySlot(Slot),
    LeadingRunSlot(Slot),
    RepeatedIndex(Slot),
    SmallChange(Step),
    /// The nearest cheaper op cannot make the change, and the index is no help.
    Blocked {
        obstacle: Obstacle,
        slot: Slot,
        is_leading_run_slot: bool,
    },
}

/// The part of a change that an op cannot make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Obstacle {
    Alpha { kind: OpKind, from: u8, to: u8 },
    Reach { kind: OpKind, channel: usize, beyond_green: bool, change: i8, wraps: bool, limit: i32 },
}

/// From the previous pixel to an op's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    from: Pixel,
    to: Pixel,
}

impl Step {
    fn change(self) -> [i8; 4] {
        self.to.change_from(self.from)
    }

    /// Whether a channel's change passes between 255 and 0, so that it is not the plain difference.
    fn wraps(self, channel: usize) -> bool {
        <[u8; 4]>::from(self.from)[channel].checked_add_signed(self.change()[channel]).is_none()
    }
}

/// The run ops of a format, shortest first: kind, bytes, and the most pixels.
const fn run_ops(format: Format) -> &'static [(OpKind, usize, u32)] {
    match format {
        Format::Qoi => &[(OpKind::Run, 1, 62)],
        _ => &[(OpKind::Run8, 1, 32), (OpKind::Run16, 2, 8224)],
    }
}

/// The ops of a format that cannot give every pixel, shortest first, with their bytes.
/// Each makes every change that the ones before it make.
const fn limited_ops(format: Format) -> &'static [(OpKind, usize)] {
    match format {
        Format::Qoi => &[(OpKind::Diff, 1), (OpKind::Luma, 2), (OpKind::Rgb, 4)],
        _ => &[(OpKind::Diff8, 1), (OpKind::Diff16, 2), (OpKind::Diff24, 3)],
    }
}

impl Explanation {
    pub(super) fn of(format: Format, before: &Checkpoint, op: OpRecord<'_>) -> Self {
        let model = &before.cursor.model;
        let step = Step { from: model.previous(), to: op.pixel() };
        let (len, change, slot) = (op.bytes().len(), step.change(), op.slot());
        let repeats = change == [0; 4];
        let run_for = |pixels| run_ops(format).iter().find(|run| pixels <= run.2).map(|run| (run.0, run.1));

        if let Some(earlier) = before.repeat.filter(|_| repeats) {
            let (pixels, both_len) =
                (u32::from(earlier.pixels) + op.pixel_count(), usize::from(earlier.bytes) + len);
            if let Some((run, run_len)) = run_for(pixels).filter(|&(_, run_len)| run_len < both_len) {
                return Self(Reason::SplitRun { run, pixels, saved: both_len - run_len });
            }
        }
        if is_run(op.kind()) {
            let pixels = op.pixel_count();
            return Self(match op.op().map(Op::pixel_count).filter(|&stored| stored > pixels) {
                Some(stored) => Reason::ClippedRun { stored, pixels },
                None => Reason::Run { kind: op.kind(), pixels },
            });
        }
        if let Some(read) = slot_read(op) {
            return Self(match Some(read) {
                // A filled slot holds a pixel that hashes there.
                _ if read != slot => Reason::EmptySlot(read),
                same if same == before.leading_run_slot => Reason::LeadingRunSlot(read),
                same if same == before.slot_read && format == Format::Qoi => Reason::RepeatedIndex(read),
                _ => Reason::Indexed(read),
            });
        }

        let is_in_slot = model.index()[usize::from(slot.get())] == op.pixel();
        let is_leading_run_slot = is_in_slot && before.leading_run_slot == Some(slot);
        let shorter = limited_ops(format).iter().copied().filter(|&(_, other_len)| other_len < len);
        let changed_channels = change.iter().filter(|&&change| change != 0).count();
        let fitting = [
            run_for(1).filter(|_| repeats),
            (is_in_slot && !is_leading_run_slot).then_some((OpKind::Index, 1)),
            shorter.clone().find(|&(kind, _)| Obstacle::find(format, kind, step).is_none()),
            (format != Format::Qoi).then_some((OpKind::Color, 1 + changed_channels)),
        ];
        let cheapest = fitting.into_iter().flatten().min_by_key(|&(_, other_len)| other_len);
        if let Some((cheaper, cheaper_len)) = cheapest.filter(|&(_, other_len)| other_len < len) {
            return Self(Reason::Wasteful { cheaper, saved: len - cheaper_len });
        }

        Self(match shorter.rev().find_map(|(kind, _)| Obstacle::find(format, kind, step)) {
            Some(obstacle) => Reason::Blocked { obstacle, slot, is_leading_run_slot },
            None => Reason::SmallChange(step),
        })
    }

    /// The op that would have given the same pixels in fewer bytes, if there is one.
    ///
    /// A run counts if it could have replaced this op together with the one before. An INDEX that
    /// decoders disagree on does not count.
    pub const fn cheaper_op(&self) -> Option<OpKind> {
        match self.0 {
            Reason::SplitRun { run: cheaper, .. } | Reason::Wasteful { cheaper, .. } => Some(cheaper),
            _ => None,
        }
    }
}

impl Obstacle {
    fn find(format: Format, kind: OpKind, step: Step) -> Option<Self> {
        let change = step.change();
        if change[3] != 0 && kind != OpKind::Diff24 {
            return Some(Self::Alpha { kind, from: step.from.a, to: step.to.a });
        }
        layout(kind).iter().find_map(|slice| {
            let Role::Change { channel, beyond_green } = slice.role else { return None };
            let change = if beyond_green { change[channel].wrapping_sub(change[1]) } else { change[channel] };
            let reach = slice.reach(format);
            let limit = i32::from(change).clamp(*reach.start(), *reach.end());
            let wraps = step.wraps(channel);
            (limit != change.into()).then_some(Self::Reach {
                kind,
                channel,
                beyond_green,
                change,
                wraps,
                limit,
            })
        })
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = |count| if count == 1 { "byte" } else { "bytes" };
        match self.0 {
            Reason::SplitRun { run, pixels, saved } => write!(
                f,
                "one {} of {pixels} would have held this op and the one before, saving {saved} {}",
                Capitals(run),
                bytes(saved)
            ),
            Reason::Wasteful { cheaper, saved } => {
                write!(f, "{} would have fit, saving {saved} {}", Capitals(cheaper), bytes(saved))
            }
            Reason::Run { kind: OpKind::Run16, pixels } => {
                write!(f, "the previous pixel repeats {pixels} times; RUN_8 reaches 32")
            }
            Reason::Run { pixels: 1, .. } => f.write_str("the previous pixel repeats once; no op is shorter"),
            Reason::Run { pixels, .. } => {
                write!(f, "the previous pixel repeats {pixels} times; no op is shorter")
            }
            Reason::Indexed(slot) => write!(f, "slot {} held this colour; no op is shorter", slot.get()),
            Reason::ClippedRun { stored, pixels } => {
                write!(f, "this run has {stored} pixels, but the image ends after {pixels}")
            }
            Reason::EmptySlot(slot) => {
                write!(f, "no op has filled slot {}, so it gives the zeros that it started with", slot.get())
            }
            Reason::LeadingRunSlot(slot) => write!(
                f,
                "only the opening run put this colour in slot {}, which not every decoder does",
                slot.get()
            ),
            Reason::RepeatedIndex(slot) => {
                write!(f, "the op before read slot {} too, so the specification asks for a RUN", slot.get())
            }
            Reason::SmallChange(step) if step.from == step.to => {
                f.write_str("nothing moved; no op is shorter")
            }
            Reason::SmallChange(step) => {
                let ([r, g, b, _], how) =
                    (step.change(), wrap_note((0..3).any(|channel| step.wraps(channel))));
                write!(f, "red, green and blue moved by {r}, {g} and {b}{how}; no op is shorter")
            }
            Reason::Blocked { obstacle, slot, is_leading_run_slot: false } => {
                write!(f, "{obstacle}, and slot {} held another colour", slot.get())
            }
            Reason::Blocked { obstacle, slot, is_leading_run_slot: true } => write!(
                f,
                "{obstacle}, and only the opening run put this colour in slot {}, which not every decoder does",
                slot.get()
            ),
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Alpha { kind, from, to } => {
                write!(f, "alpha went from {from} to {to}; {} keeps alpha", Capitals(kind))
            }
            Self::Reach { kind, channel, beyond_green, change, wraps, limit } => write!(
                f,
                "{} moved by {change}{}{}; {} reaches {limit}",
                CHANNEL_NAMES[channel],
                if beyond_green { " relative to green" } else { "" },
                wrap_note(wraps),
                Capitals(kind)
            ),
        }
    }
}

const fn wrap_note(wraps: bool) -> &'static str {
    if wraps { " with wrap-around" } else { "" }
}

/// Displays an op's name as the specification writes it.
struct Capitals(OpKind);

impl fmt::Display for Capitals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.name().chars().try_for_each(|letter| f.write_char(letter.to_ascii_uppercase()))
    }
}
