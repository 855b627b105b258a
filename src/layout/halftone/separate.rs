//! Tells line art from areas of tone.
//!
//! The picture is measured in small tiles. A stroke of text is too thin to fill one, so the
//! lightest pixel of a tile shows the ground that the text stands on.

/// Darker than this is black, whatever its surroundings.
const BLACK: u8 = 244;
/// Ground lighter than this is paper, or a tint that text may stand on.
pub const PALE: u8 = 100;
/// The least that a mark on white paper must stand out by; less is a scanner's noise.
const LEAST_CONTRAST: u16 = 20;

/// The lightest and darkest pixel of each tile in a row of tiles.
#[derive(Clone, Default)]
pub struct Extremes {
    lightest: Vec<u8>,
    darkest: Vec<u8>,
}

impl Extremes {
    /// `pixels` holds whole rows of `width`.
    pub fn measure(pixels: &[u8], width: usize, tile_width: usize) -> Self {
        let mut lightest = vec![u8::MAX; width];
        let mut darkest = vec![0; width];
        for row in pixels.chunks_exact(width) {
            for ((light, dark), &ink) in lightest.iter_mut().zip(&mut darkest).zip(row) {
                *light = ink.min(*light);
                *dark = ink.max(*dark);
            }
        }
        Self {
            lightest: lightest
                .chunks(tile_width)
                .map(|tile| tile.iter().fold(u8::MAX, |a, &b| a.min(b)))
                .collect(),
            darkest: darkest
                .chunks(tile_width)
                .map(|tile| tile.iter().fold(0, |a, &b| a.max(b)))
                .collect(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.darkest.iter().all(|&ink| ink == 0)
    }
}

/// How the pixels of one tile are to be printed.
#[derive(Clone, Copy)]
pub struct TilePlan {
    /// Pixels at least this dark are line art.
    pub solid_from: u8,
    /// The rest are halftoned, but no darker than this: beside line art they are its soft edge.
    pub darkest_tone: u8,
}

/// Judges the middle row of tiles. The other two are empty at the picture's edges.
pub fn judge(rows: [&Extremes; 3]) -> Vec<TilePlan> {
    let own = rows[1];
    let tiles = own.lightest.len();
    let verdict = |tile: usize| {
        if own.darkest[tile] == 0 {
            return TilePlan { solid_from: BLACK, darkest_tone: 0 };
        }
        let mut floor = u8::MAX;
        let mut ground = 0;
        let mut peak = 0;
        for row in rows.iter().filter(|row| !row.lightest.is_empty()) {
            for near in tile.saturating_sub(1)..tiles.min(tile + 2) {
                floor = floor.min(row.lightest[near]);
                ground = ground.max(row.lightest[near]);
                peak = peak.max(row.darkest[near]);
            }
        }
        if ground >= BLACK && floor < PALE {
            // The edge of a large black shape.
            return TilePlan { solid_from: floor.midpoint(u8::MAX), darkest_tone: floor };
        }
        // Photographs have contrast of their own, so a darker ground asks for more.
        let needed = (LEAST_CONTRAST + u16::from(ground) * 3 / 2).min(u16::from(!ground) * 3 / 4);
        let contrast = peak - ground;
        let own_contrast = own.darkest[tile].saturating_sub(ground);
        if ground >= BLACK - PALE || u16::from(contrast) < needed {
            return TilePlan { solid_from: BLACK, darkest_tone: u8::MAX };
        }
        // A pale rule beside black text is judged by its own darkness.
        let cut = (u16::from(own_contrast) * 7 / 16).max(u16::from(contrast) / 8).max(needed / 2);
        TilePlan { solid_from: (ground + cut as u8).min(BLACK), darkest_tone: ground }
    };
    (0..tiles).map(verdict).collect()
}

/// Sets a bit of `out` for each pixel that reaches its threshold. Both are padded to whole words.
pub fn mark_solid(pixels: &[u8], thresholds: &[u8], out: &mut [u64]) {
    for ((pixels, thresholds), word) in
        pixels.as_chunks::<64>().0.iter().zip(thresholds.as_chunks::<64>().0).zip(out)
    {
        let solid: [u8; 64] = std::array::from_fn(|x| u8::from(pixels[x] >= thresholds[x]));
        // The multiplication gathers the low bit of each of eight bytes into the top byte.
        let gather =
            |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x8040_2010_0804_0201) >> 56;
        *word = solid.as_chunks::<8>().0.iter().fold(0, |bits, eight| bits << 8 | gather(eight));
    }
}
