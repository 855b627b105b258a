//! Printers by the names on their cases, and the row of the table of models that drives each.

use super::{DoubleByte, MODELS, Model, find_model};
use std::sync::LazyLock;

const TABLE: &str = include_str!("printers.tsv");
/// A name less like the search than this is no suggestion.
const LEAST_LIKENESS: f64 = 0.5;
const MOST_SUGGESTIONS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Product {
    pub maker: &'static str,
    pub name: &'static str,
    pub row: &'static Model,
    /// What its name suggests that it holds.
    pub double_byte: Option<DoubleByte>,
    /// The facts that `source` bears out. All else is taken from the row.
    pub confirmed: &'static str,
    pub source: &'static str,
}

pub static PRODUCTS: LazyLock<Vec<Product>> = LazyLock::new(|| {
    let product = |line: &'static str| {
        let mut fields = line.split('\t');
        let [maker, name, row, font, confirmed, source] =
            [(); 6].map(|()| fields.next().unwrap_or_default());
        let double_byte = DoubleByte::ALL.into_iter().find(|set| set.name() == font);
        Some(Product { maker, name, row: find_model(row)?, double_byte, confirmed, source })
    };
    TABLE.lines().filter_map(product).collect()
});

/// A name as it is compared: in small letters, with no spaces or dashes, and as Oki shortens it.
pub fn name_key(name: &str) -> String {
    let kept =
        name.chars().filter(|&c| c.is_alphanumeric() || c == '+').flat_map(char::to_lowercase);
    kept.collect::<String>()
        .replace("microline", "ml")
        .replace("plus", "+")
        .replace("okidata", "oki")
}

impl Product {
    /// A row, under its own name.
    pub fn of_row(row: &'static Model) -> Self {
        let listed =
            PRODUCTS.iter().find(|known| (known.maker, known.name) == (row.maker, row.name));
        let Model { maker, name, .. } = *row;
        listed.copied().unwrap_or(Self {
            maker,
            name,
            row,
            double_byte: None,
            confirmed: "",
            source: "",
        })
    }

    pub fn full_name(&self) -> String {
        format!("{} {}", self.maker, self.name)
    }

    /// Its row, under its own name.
    pub fn model(&self) -> Model {
        Model { maker: self.maker, name: self.name, ..*self.row }
    }

    fn keys(&self) -> [String; 2] {
        [name_key(self.name), name_key(&self.full_name())]
    }

    /// What is known of it, and what is not.
    pub fn evidence(&self) -> String {
        match self.confirmed {
            "" => "all assumed".into(),
            facts => format!("{facts} ({}); the rest assumed", self.source),
        }
    }
}

/// Every printer that has a name: those listed, and rows that stand for a family or an emulation.
pub fn all_products() -> impl Iterator<Item = Product> {
    let is_listed = |row: &&Model| {
        PRODUCTS.iter().any(|known| (known.maker, known.name) == (row.maker, row.name))
    };
    PRODUCTS
        .iter()
        .copied()
        .chain(MODELS.iter().filter(move |row| !is_listed(row)).map(Product::of_row))
}

/// By a row's id, or by the one printer of that name.
pub fn find_product(name: &str) -> Option<Product> {
    find_model(name).map(Product::of_row).or_else(|| {
        let key = name_key(name);
        let mut named = all_products().filter(|product| product.keys().contains(&key));
        match (named.next(), named.next()) {
            (only, None) => only,
            _ => None,
        }
    })
}

/// The printers whose name holds `word`, or whose row it names; one of just that name comes first.
pub fn search(word: &str) -> Vec<Product> {
    let key = name_key(word);
    let is_found =
        |product: &Product| product.keys()[1].contains(&key) || name_key(product.row.id) == key;
    let mut found: Vec<Product> = all_products().filter(is_found).collect();
    found.sort_by_key(|product| !product.keys().contains(&key));
    found
}

/// The names most like `word`, best first.
pub fn nearest(word: &str) -> Vec<Product> {
    let key = name_key(word);
    let likeness = |product: &Product| {
        let [short, full] =
            product.keys().map(|own| strsim::normalized_damerau_levenshtein(&own, &key));
        short.max(full)
    };
    let mut ranked: Vec<(f64, Product)> =
        all_products().map(|product| (likeness(&product), product)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let alike = ranked.into_iter().filter(|ranked| ranked.0 >= LEAST_LIKENESS);
    alike.take(MOST_SUGGESTIONS).map(|ranked| ranked.1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_table_names_a_row_and_is_found_by_its_name() {
        assert_eq!(PRODUCTS.len(), TABLE.lines().count() - 1);
        for product in PRODUCTS.iter() {
            let shouted = product.full_name().to_uppercase().replace('-', " ");
            assert_eq!(
                find_product(&shouted).map(|found| found.row.id),
                Some(product.row.id),
                "{shouted}"
            );
            assert_eq!(search(product.name)[0].name, product.name);
            assert_eq!(product.confirmed.is_empty(), product.source.is_empty());
        }
    }

    #[test]
    fn a_plus_is_part_of_a_name() {
        let rows =
            ["lx300", "LX-300+", "lx 300 plus II"].map(|name| find_product(name).unwrap().row.id);
        assert_eq!(rows, ["epson-lx-300", "epson-lx-300-plus", "epson-lx-300-plus"]);
    }
}
