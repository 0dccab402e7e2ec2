//! Which vector instructions a call uses.

use fearless_simd::Level;

use crate::vector::Lanes;

/// A set of vector instructions. Every level gives the same results.
///
/// The best one is chosen for each call; capping it is for tests and benchmarks.
/// At `opt-level = 0` that is [`Scalar`](Self::Scalar), as unoptimised vector code is up to ten times
/// slower and takes most of a megabyte of stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum VectorLevel {
    /// No vectors.
    Scalar,
    /// 128-bit vectors: SSE4.2 on x86, NEON on 64-bit Arm, and WebAssembly's if the `simd128`
    /// target feature is on.
    Simd128,
    /// AVX2.
    Avx2,
    /// AVX-512 with VBMI2 and GFNI, as in Ice Lake, Zen 4 and later.
    Avx512,
}

impl VectorLevel {
    const ALL: [Self; 4] = [Self::Scalar, Self::Simd128, Self::Avx2, Self::Avx512];

    /// The levels that this CPU has, from [`Scalar`](Self::Scalar) up.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&level| Engine::at(level).is_some())
    }
}

/// A level, with the proof that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Scalar,
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(fearless_simd::Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Wasm(fearless_simd::WasmSimd128),
    #[cfg(target_arch = "x86_64")]
    Sse4(fearless_simd::Sse4_2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

/// Work that has a vector form and a scalar one.
pub(crate) trait Kernel {
    type Output;

    fn vector<S: Lanes>(self, simd: S) -> Self::Output;
    fn scalar(self) -> Self::Output;
}

impl Engine {
    /// Runs `kernel`, compiled for this level.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Scalar => kernel.scalar(),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(simd) => vectorize(simd, kernel),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Wasm(simd) => vectorize(simd, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Sse4(simd) => vectorize(simd, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => vectorize(simd, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => vectorize(simd, kernel),
        }
    }

    /// The best level that the CPU has and `cap` allows.
    #[inline]
    pub fn best(cap: Option<VectorLevel>) -> Self {
        let cap = cap.or(cfg!(unoptimised).then_some(VectorLevel::Scalar));
        let allowed = VectorLevel::ALL.into_iter().filter(|&level| cap.is_none_or(|cap| level <= cap));
        allowed.rev().find_map(Self::at).unwrap_or(Self::Scalar)
    }

    #[inline]
    fn at(level: VectorLevel) -> Option<Self> {
        match (level, Level::try_detect().unwrap_or(Level::baseline())) {
            (VectorLevel::Scalar, _) => Some(Self::Scalar),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            (VectorLevel::Simd128, cpu) => cpu.as_neon().map(Self::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            (VectorLevel::Simd128, cpu) => cpu.as_wasm_simd128().map(Self::Wasm),
            #[cfg(target_arch = "x86_64")]
            (VectorLevel::Simd128, cpu) => cpu.as_sse4_2().map(Self::Sse4),
            #[cfg(target_arch = "x86_64")]
            (VectorLevel::Avx2, cpu) => cpu.as_avx2().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            (VectorLevel::Avx512, cpu) => cpu.as_avx512().map(Self::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        }
    }
}

fn vectorize<S: Lanes, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.vector(simd),
    )
}
