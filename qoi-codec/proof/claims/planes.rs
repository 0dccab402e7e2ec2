//! The vector coders split pixels into planes and hash them as the model does.

use super::{Lanes, MAX_LANES, hash, load_planes};
use crate::Pixel;
use crate::model::proof::slot_of;
use crate::proof::{any, check, possible};

/// Exports a claim once for each x86 level. A CPU that lacks one stops its native replay.
macro_rules! vector_claims {
    ($($name:ident: $claim:expr,)*) => {$(
        $crate::vector::proof::vector_claims!($name, "_sse4", Sse4_2, $claim);
        $crate::vector::proof::vector_claims!($name, "_avx2", Avx2, $claim);
        $crate::vector::proof::vector_claims!($name, "_avx512", Avx512, $claim);
    )*};
    ($name:ident, $suffix:literal, $level:ident, $claim:expr) => {
        const _: () = {
            #[allow(unsafe_code, clippy::undocumented_unsafe_blocks)]
            #[unsafe(export_name = concat!("claim_", stringify!($name), $suffix))]
            extern "C" fn $name() {
                let simd = unsafe { fearless_simd::$level::assume_supported() };
                fearless_simd::Simd::vectorize(simd, #[inline(always)] || $claim(simd))
            }
        };
    };
}
pub(crate) use vector_claims;

vector_claims! {
    vector_hash_rgb: each_lane_gets_its_pixel_and_its_slot::<_, 3>,
    vector_hash_rgba: each_lane_gets_its_pixel_and_its_slot::<_, 4>,
}

#[inline(always)]
fn each_lane_gets_its_pixel_and_its_slot<S: Lanes, const N: usize>(simd: S) {
    let (others, pixel) = (any::<[u8; 4 * MAX_LANES]>("other pixels"), any::<[u8; 4]>("pixel"));
    let pixel = core::array::from_fn(|channel| if channel < N { pixel[channel] } else { 255 });
    let slot = slot_of(Pixel::from(pixel));
    // The same pixel goes to each lane in turn, so the solver does the arithmetic once.
    for lane in 0..S::LANES {
        let mut bytes = others;
        bytes[lane * N..][..N].copy_from_slice(&pixel[..N]);
        let planes = load_planes::<S, N>(simd, &bytes[..N * S::LANES]);
        check(planes.map(|plane| plane[lane]) == pixel, "the planes hold each pixel");
        check(usize::from(hash::<S>(planes)[lane] & 63) == slot, "the vector hash is the model's");
    }
    possible(slot == 63, "the last slot");
}
