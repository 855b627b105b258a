//! Code pages: what the bytes from 0x80 up print as, and the numbers that select them.

use oem_cp::code_table::DECODING_TABLE_CP_MAP;

/// The characters of bytes 0x80 to 0xFF; U+FFFD marks a byte that has none.
pub type UpperHalf = [char; 128];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TableSource {
    Dos(u16),
    /// A label that `encoding_rs` knows.
    Standard(&'static str),
    Latin1,
    /// Code page 437 with its first characters replaced.
    Over437(&'static str),
    /// The characters from 0xA0.
    FromA0(&'static str),
}

#[derive(Debug, PartialEq, Eq)]
pub struct CodePage {
    pub name: &'static str,
    pub label: &'static str,
    /// The two bytes that name it in `ESC ( t`.
    pub epson: Option<(u8, u8)>,
    /// The number that names it in `ESC [ T`.
    pub ibm: Option<u16>,
    source: TableSource,
}

const fn dos(name: &'static str, label: &'static str, number: u16, epson: Option<u8>) -> CodePage {
    let epson = if let Some(id) = epson { Some((id, 0)) } else { None };
    CodePage { name, label, epson, ibm: Some(number), source: TableSource::Dos(number) }
}

const fn other(
    name: &'static str,
    label: &'static str,
    epson: (u8, u8),
    source: TableSource,
) -> CodePage {
    CodePage { name, label, epson: Some(epson), ibm: None, source }
}

const KAMENICKY: &str = "ČüéďäĎŤčěĚĹÍľĺÄÁÉžŽôöÓůÚýÖÜŠĽÝŘťáíóúňŇŮÔšřŕŔ¼§«»";
const MAZOWIA: &str = "ÇüéâäàąçêëèïîćÄĄĘęłôöĆûùŚÖÜ¢Ł¥śƒŹŻóÓńŃźż";
const BULGARIAN: &str = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя";
const ROMAN_8: &str = "\u{a0}ÀÂÈÊËÎÏ´`ˆ¨˜ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔ\
                       ÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½ªº«■»±";

pub static CODE_PAGES: [CodePage; 24] = [
    dos("437", "PC437 US", 437, Some(1)),
    dos("850", "PC850 Western European", 850, Some(3)),
    dos("858", "PC858 Western European with euro", 858, Some(44)),
    dos("852", "PC852 Central European", 852, Some(10)),
    dos("855", "PC855 Cyrillic", 855, Some(6)),
    dos("857", "PC857 Turkish", 857, Some(11)),
    dos("860", "PC860 Portuguese", 860, Some(7)),
    dos("861", "PC861 Icelandic", 861, Some(24)),
    dos("862", "PC862 Hebrew", 862, Some(12)),
    dos("863", "PC863 Canadian French", 863, Some(8)),
    dos("865", "PC865 Nordic", 865, Some(9)),
    dos("866", "PC866 Russian", 866, Some(14)),
    dos("869", "PC869 Greek", 869, Some(15)),
    dos("874", "PC874 Thai", 874, Some(30)),
    dos("775", "PC775 Baltic", 775, None),
    CodePage { epson: Some((1, 16)), ..dos("737", "PC737 Greek", 737, None) },
    other("ISO-8859-1", "ISO 8859-1 Latin 1", (29, 16), TableSource::Latin1),
    other("ISO-8859-2", "ISO 8859-2 Latin 2", (127, 2), TableSource::Standard("iso-8859-2")),
    other("ISO-8859-7", "ISO 8859-7 Greek", (29, 7), TableSource::Standard("iso-8859-7")),
    other("ISO-8859-15", "ISO 8859-15 Latin 9", (29, 15), TableSource::Standard("iso-8859-15")),
    other("Kamenicky", "Kamenicky Czech and Slovak", (28, 0), TableSource::Over437(KAMENICKY)),
    other("Mazowia", "Mazowia Polish", (27, 0), TableSource::Over437(MAZOWIA)),
    other("MIK", "MIK Bulgarian", (32, 0), TableSource::Over437(BULGARIAN)),
    other("Roman8", "Roman 8", (35, 0), TableSource::FromA0(ROMAN_8)),
];

/// A receipt printer's table 1: rules and blocks, half-width kana, and more signs.
const KATAKANA: &str = "▁▂▃▄▅▆▇█▏▎▍▌▋▊▉┼┴┬┤├▔─│▕┌┐└┘╭╮╰╯\u{a0}｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ\
                        ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ═╞╪╡◢◣◥◤♠♥♦♣●○╱╲╳円年月日時分秒〒市区町村人▓\u{a0}";

const fn unsent(name: &'static str, source: TableSource) -> CodePage {
    CodePage { name, label: name, epson: None, ibm: None, source }
}

/// Those that other languages' streams choose, and that no printer of ours is sent.
static ONLY_READ: [CodePage; 11] = [
    unsent("PC-8 D/N", TableSource::Over437("ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£ØĿŀáíóúñÑõÕ¿ãÃℓŉ¡³¤")),
    unsent("PC-8 TK", TableSource::Over437("ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ")),
    unsent("Katakana", TableSource::Over437(KATAKANA)),
    unsent("1250", TableSource::Standard("windows-1250")),
    unsent("1251", TableSource::Standard("windows-1251")),
    unsent("1252", TableSource::Standard("windows-1252")),
    unsent("1253", TableSource::Standard("windows-1253")),
    unsent("1254", TableSource::Standard("windows-1254")),
    unsent("1255", TableSource::Standard("windows-1255")),
    unsent("1257", TableSource::Standard("windows-1257")),
    unsent("1258", TableSource::Standard("windows-1258")),
];

impl CodePage {
    pub fn in_streams(name: &str) -> Option<&'static Self> {
        CODE_PAGES.iter().chain(&ONLY_READ).find(|page| page.name == name)
    }

    pub fn pc437() -> &'static Self {
        &CODE_PAGES[0]
    }

    /// Finds a page under any usual spelling: `850`, `CP850`, `ibm-850`, `keybcs2`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let simplify = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
        let name = simplify(name);
        let prefixes = ["cp", "pc", "ibm", "dos", "oem"];
        let name = match prefixes.iter().find_map(|p| name.strip_prefix(p)).unwrap_or(&name) {
            "keybcs2" | "895" | "kamenický" => "kamenicky",
            "mazovia" | "667" | "790" => "mazowia",
            "latin1" => "iso88591",
            "latin2" => "iso88592",
            "latin9" => "iso885915",
            name => name,
        };
        CODE_PAGES.iter().find(|page| simplify(page.name) == name)
    }

    pub fn with_epson_id(id: (u8, u8)) -> Option<&'static Self> {
        let id = match id {
            (127, 1) | (17, 0) => (29, 16),
            (127, 7) => (29, 7),
            // The Thai tables have their letters in the same places.
            (19..=23, 0) => (30, 0),
            id => id,
        };
        CODE_PAGES.iter().find(|page| page.epson == Some(id))
    }

    pub fn with_ibm_number(number: u16) -> Option<&'static Self> {
        Self::named(&number.to_string())
    }

    /// How a printer stacks Thai marks is set on a menu that no job can read, so Thai is drawn.
    pub fn is_thai(&self) -> bool {
        self.source == TableSource::Dos(874)
    }

    pub fn upper_half(&self) -> UpperHalf {
        std::array::from_fn(|index| {
            self.decode(0x80 + index as u8)
                .filter(|character| !character.is_control())
                .unwrap_or(char::REPLACEMENT_CHARACTER)
        })
    }

    fn decode(&self, byte: u8) -> Option<char> {
        match self.source {
            TableSource::Dos(number) => {
                DECODING_TABLE_CP_MAP.get(&number)?.decode_char_checked(byte)
            }
            TableSource::Standard(label) => encoding_rs::Encoding::for_label(label.as_bytes())?
                .decode_without_bom_handling(&[byte])
                .0
                .chars()
                .next(),
            TableSource::Latin1 => Some(char::from(byte)),
            TableSource::Over437(start) => {
                start.chars().nth(usize::from(byte - 0x80)).or_else(|| Self::pc437().decode(byte))
            }
            TableSource::FromA0(rest) => rest.chars().nth(usize::from(byte.checked_sub(0xA0)?)),
        }
    }
}

/// The picture that a PC code page has for a control code.
pub fn control_picture(code: u8) -> char {
    " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼".chars().nth(usize::from(code)).unwrap_or('⌂')
}
