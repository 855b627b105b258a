//! A made-up delivery note in each of eight scripts.

use unicode_width::UnicodeWidthChar;

pub struct Language {
    /// As Tesseract names it.
    pub code: &'static str,
    pub title: &'static str,
    pub headings: [&'static str; 3],
    pub goods: [&'static str; 4],
}

pub const LANGUAGES: [Language; 8] = [
    Language {
        code: "chi_sim",
        title: "送货单",
        headings: ["品名", "数量", "金额"],
        goods: ["不锈钢螺丝", "打印纸", "电源线", "塑料包装箱"],
    },
    Language {
        code: "jpn",
        title: "納品書",
        headings: ["品名", "数量", "金額"],
        goods: ["ステンレスねじ", "印刷用紙", "電源ケーブル", "段ボール箱"],
    },
    Language {
        code: "kor",
        title: "거래명세서",
        headings: ["품명", "수량", "금액"],
        goods: ["스테인리스 나사", "인쇄 용지", "전원 케이블", "포장 상자"],
    },
    Language {
        code: "tha",
        title: "ใบส่งสินค้า",
        headings: ["รายการ", "จำนวน", "ราคา"],
        goods: ["น้ำดื่มบรรจุขวด", "กระดาษพิมพ์", "สายไฟฟ้า", "กล่องพลาสติก"],
    },
    Language {
        code: "vie",
        title: "PHIẾU GIAO HÀNG",
        headings: ["Tên hàng", "Số lượng", "Thành tiền"],
        goods: ["Ốc vít thép không gỉ", "Giấy in liên tục", "Dây nguồn điện", "Thùng nhựa cỡ lớn"],
    },
    Language {
        code: "heb",
        title: "תעודת משלוח",
        headings: ["פריט", "כמות", "סכום"],
        goods: ["ברגים מפלדה", "נייר למדפסת", "כבל חשמל", "ארגז פלסטיק"],
    },
    Language {
        code: "ara",
        title: "إيصال تسليم",
        headings: ["الصنف", "الكمية", "المبلغ"],
        goods: ["مسامير من الصلب", "ورق للطباعة", "سلك كهربائي", "صندوق بلاستيك"],
    },
    Language {
        code: "hin",
        title: "वितरण चालान",
        headings: ["वस्तु", "मात्रा", "राशि"],
        goods: ["स्टील के पेंच", "छपाई का कागज", "बिजली का तार", "प्लास्टिक डिब्बा"],
    },
];

/// The columns between the table's borders.
pub const WIDTHS: [usize; 3] = [26, 12, 14];

impl Language {
    pub fn delivery_note(&self, rows: usize) -> String {
        let rule = |[left, middle, right]: [&str; 3]| {
            format!("{left}{}{right}\n", WIDTHS.map(|width| "─".repeat(width)).join(middle))
        };
        let row = |cells: [&str; 3]| {
            let padded = |at: usize| {
                let used: usize = cells[at].chars().filter_map(UnicodeWidthChar::width).sum();
                format!(" {}{}", cells[at], " ".repeat(WIDTHS[at] - 1 - used))
            };
            format!("│{}│\n", [0, 1, 2].map(padded).join("│"))
        };
        let mut text = format!("{}   No. 20481   2026-03-17\n\n", self.title);
        text += &[rule(["┌", "┬", "┐"]), row(self.headings), rule(["├", "┼", "┤"])].concat();
        for line in 0..rows {
            let count = line * 37 % 190 + 6;
            let cents = line * 7919 % 90_000 + 3850;
            let amount = format!("{:>9}.{:02}", cents / 100, cents % 100);
            text += &row([self.goods[line % 4], &format!("{count:>10}"), &amount]);
        }
        text + &rule(["└", "┴", "┘"])
    }
}
