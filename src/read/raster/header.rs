//! Raster sync words and page headers, checked before anything is allocated.

use crate::printer::{Grid, LONGEST_ROLL_PAGE, Length};
use byteorder::{BigEndian, ByteOrder, LittleEndian};
use std::io::{self, BufRead};
use std::ops::RangeInclusive;

const RESOLUTIONS: RangeInclusive<u32> = 30..=1440;
pub const LARGEST_SIDE_INCHES: u32 = 24;
const APPLE_SYNC: &[u8] = b"UNIRAST\0";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RasterFormat {
    Cups { version: u8, big_endian: bool },
    Apple,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colours {
    /// Larger is darker.
    Ink,
    /// Larger is lighter.
    Grey,
    Rgb,
    Cmy,
    Cmyk,
}

impl Colours {
    pub fn channels(self) -> usize {
        match self {
            Self::Ink | Self::Grey => 1,
            Self::Rgb | Self::Cmy => 3,
            Self::Cmyk => 4,
        }
    }
}

pub struct Header {
    pub width: usize,
    pub height: usize,
    pub grid: Grid,
    /// For each channel: 1, 8 or 16.
    pub bits: usize,
    pub colours: Colours,
    pub row_bytes: usize,
    pub compressed: bool,
    pub big_endian: bool,
    /// The width and length of the page.
    pub sheet: (Length, Length),
    /// From the page's top left corner to the first pixel.
    pub corner: (Length, Length),
    pub copies: u32,
}

impl RasterFormat {
    fn of(start: &[u8]) -> Option<Self> {
        let version =
            |mark: u8| b"t23".iter().position(|&known| known == mark).map(|index| index as u8 + 1);
        match *start {
            [b'R', b'a', b'S', mark, ..] => {
                Some(Self::Cups { version: version(mark)?, big_endian: true })
            }
            [mark, b'S', b'a', b'R', ..] => {
                Some(Self::Cups { version: version(mark)?, big_endian: false })
            }
            _ => start.starts_with(APPLE_SYNC).then_some(Self::Apple),
        }
    }

    pub fn read(source: &mut dyn BufRead) -> io::Result<Self> {
        let mut sync = [0; 12];
        source.read_exact(&mut sync[..4])?;
        if APPLE_SYNC.starts_with(&sync[..4]) {
            source.read_exact(&mut sync[4..])?;
        }
        Self::of(&sync)
            .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "it is not raster data"))
    }

    pub fn read_header(self, source: &mut dyn BufRead) -> io::Result<Vec<u8>> {
        let length = match self {
            Self::Apple => 32,
            Self::Cups { version: 1, .. } => 420,
            Self::Cups { .. } => 1796,
        };
        let mut bytes = vec![0; length];
        source.read_exact(&mut bytes).map(|()| bytes)
    }

    pub fn parse(self, bytes: &[u8]) -> Result<Header, String> {
        match self {
            Self::Apple => apple(bytes),
            Self::Cups { version, big_endian: true } => cups::<BigEndian>(bytes, version, true),
            Self::Cups { version, big_endian: false } => {
                cups::<LittleEndian>(bytes, version, false)
            }
        }
    }
}

/// A header for pixels that cover the whole page.
fn whole_sheet(
    [width, height]: [u32; 2],
    [across, down]: [u32; 2],
    colours: Colours,
    pixel_bits: u32,
) -> Result<Header, String> {
    if !RESOLUTIONS.contains(&across) || !RESOLUTIONS.contains(&down) {
        let (least, most) = RESOLUTIONS.into_inner();
        return Err(format!(
            "a resolution of {across}x{down} dpi is outside the limit of {least} to {most}; choose one within it"
        ));
    }
    if !(1..=across * LARGEST_SIDE_INCHES).contains(&width)
        || !(1..=down * LONGEST_ROLL_PAGE.in_inches() as u32).contains(&height)
    {
        return Err(format!(
            "{width}x{height} pixels at {across}x{down} dpi is empty or past the limit of {LARGEST_SIDE_INCHES} in by {LONGEST_ROLL_PAGE}; choose a smaller page"
        ));
    }
    let pixel_bits = pixel_bits as usize;
    let channels = colours.channels();
    if ![8 * channels, 16 * channels].contains(&pixel_bits) && (pixel_bits, channels) != (1, 1) {
        return Err(format!(
            "{pixel_bits} bits a pixel in {channels} colour(s) is not supported; choose 8-bit grey"
        ));
    }
    let grid = Grid::new(across as i32, down as i32);
    Ok(Header {
        width: width as usize,
        height: height as usize,
        grid,
        bits: pixel_bits / channels,
        colours,
        row_bytes: (width as usize * pixel_bits).div_ceil(8),
        compressed: true,
        big_endian: true,
        sheet: (
            Length::fraction(width as i32, grid.across),
            Length::fraction(height as i32, grid.down),
        ),
        corner: Default::default(),
        copies: 1,
    })
}

fn unsupported_space(space: u32) -> String {
    format!("colour space {space} is not supported; choose grey or RGB")
}

fn apple(bytes: &[u8]) -> Result<Header, String> {
    let colours = match bytes[1] {
        0 | 4 => Colours::Grey,
        1 | 3 | 5 => Colours::Rgb,
        6 => Colours::Cmyk,
        space => return Err(unsupported_space(space.into())),
    };
    let [width, height, resolution] = [12, 16, 20].map(|at| BigEndian::read_u32(&bytes[at..]));
    whole_sheet([width, height], [resolution; 2], colours, bytes[0].into())
}

fn cups<Order: ByteOrder>(bytes: &[u8], version: u8, big_endian: bool) -> Result<Header, String> {
    let number = |at: usize| Order::read_u32(&bytes[at..]);
    let colours = match number(400) {
        3 => Colours::Ink,
        0 | 18 => Colours::Grey,
        1 | 19 | 20 => Colours::Rgb,
        4 => Colours::Cmy,
        6 => Colours::Cmyk,
        space => return Err(unsupported_space(space)),
    };
    if number(396) != 0 && colours.channels() > 1 {
        return Err(
            "banded and planar colour are not supported; choose chunky order or grey".into()
        );
    }
    let mut header =
        whole_sheet([372, 376].map(number), [276, 280].map(number), colours, number(388))?;
    let row_bytes = number(392) as usize;
    // Some writers pad rows to a whole word.
    if !(header.row_bytes..header.row_bytes + 8).contains(&row_bytes) {
        return Err(format!(
            "{row_bytes} bytes a row does not match a width of {} pixels; check the program that made it",
            header.width
        ));
    }
    // From version 2 the sizes are repeated with their fractions.
    let points = |whole_at: usize, exact_at: usize| {
        let exact = bytes.get(exact_at..).map(|exact| f64::from(Order::read_f32(exact)));
        let whole = f64::from(number(whole_at));
        Length::from_points(
            exact.filter(|exact| (exact - whole).abs() <= 1.0 && *exact > 0.0).unwrap_or(whole),
        )
    };
    let pixels = header.sheet;
    let sheet = (points(352, 428), points(356, 432));
    let left = points(284, 436);
    let top = points(296, 448);
    let largest = Length::inches(LARGEST_SIDE_INCHES as i32);
    if sheet.0.min(sheet.1) > Length::ZERO && sheet.0 <= largest && sheet.1 <= LONGEST_ROLL_PAGE {
        header.sheet = sheet;
        // CUPS's rastertopwg keeps the box of the margins, though it pads the pixels out to the sheet.
        let covers_sheet = bytes.starts_with(b"PwgRaster\0")
            || pixels.0 + Length::points(1) > sheet.0 && pixels.1 + Length::points(1) > sheet.1;
        header.corner = if !covers_sheet
            && top > Length::ZERO
            && top <= sheet.1 + Length::points(1)
            && left < sheet.0
        {
            (left, (sheet.1 - top).max(Length::ZERO))
        } else {
            ((sheet.0 - pixels.0) / 2, Length::ZERO)
        };
    }
    Ok(Header {
        row_bytes,
        compressed: version == 2,
        big_endian,
        copies: number(340).max(1),
        ..header
    })
}
