//! Colours as amounts of black ink.

/// How dark a colour prints. A strong light colour such as yellow counts for more than its
/// brightness says, so that text in it is not lost.
pub fn ink_of([red, green, blue]: [u8; 3]) -> u8 {
    let brightness = (77 * u16::from(red) + 150 * u16::from(green) + 29 * u16::from(blue)) >> 8;
    (!(brightness as u8)).max(!red.min(green).min(blue) / 4)
}

/// Whether it is nearer to a red ribbon's ink than to a black one's.
pub fn is_red([red, green, blue]: [u8; 3]) -> bool {
    red >= 0x80 && green.max(blue) <= red / 2
}

/// Turns a colour into the one amount of ink that a scene holds.
pub type Separation = fn([u8; 3]) -> u8;

/// A page that is read with each of these in turn can be shown in colour.
pub const PRIMARIES: [Separation; 3] =
    [|colour| !colour[0], |colour| !colour[1], |colour| !colour[2]];
