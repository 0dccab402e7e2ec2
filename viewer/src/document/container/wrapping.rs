//! What lies around an image in its file.

/// One container or compressor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Gzip,
    Zstd,
    Lz4,
    /// Only in GameMaker's `2zoq`.
    Bzip2,
    Gcode,
    BinaryGcode,
    GameData,
}

impl Layer {
    /// The name to show a person.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lz4 => "LZ4",
            Self::Gcode => "G-code",
            Self::BinaryGcode => "binary G-code",
            Self::GameData => "GameMaker",
            Self::Gzip | Self::Zstd | Self::Bzip2 => self.id(),
        }
    }

    /// The name for programs.
    pub fn id(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Lz4 => "lz4",
            Self::Bzip2 => "bzip2",
            Self::Gcode => "gcode",
            Self::BinaryGcode => "bgcode",
            Self::GameData => "gamemaker-data",
        }
    }
}

/// The layers around one image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wrapping {
    /// The innermost first. There is at least one.
    pub layers: Vec<Layer>,
    /// The bytes that the image takes in the file. Unknown where it was compressed together with more.
    pub outer_bytes: Option<u64>,
}

impl Wrapping {
    /// "zstd", or "G-code in gzip".
    pub fn name(&self) -> String {
        self.layers.iter().map(|layer| layer.name()).collect::<Vec<_>>().join(" in ")
    }
}
