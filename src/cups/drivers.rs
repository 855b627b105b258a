//! Which PPDs there are. Desktops match a printer only to a PPD of its own maker, so each row has
//! one, and so has each other maker that the row drives printers of.

use crate::printer::{MODELS, Model, PRODUCTS, Product, device_id};

pub struct Driver {
    /// The PPD's name, less `.ppd`.
    pub id: String,
    /// Its row, under the name that the PPD goes by.
    pub model: Model,
    pub products: Vec<Product>,
}

impl Driver {
    /// The one that lists `product`. Another maker's goes by the first of its printers.
    pub fn of(product: &Product) -> Self {
        let is_alike =
            |other: &&Product| (other.maker, other.row.id) == (product.maker, product.row.id);
        let products: Vec<Product> = PRODUCTS.iter().filter(is_alike).copied().collect();
        let Some(first) = products.first().filter(|first| first.maker != first.row.maker) else {
            return Self { id: product.row.id.into(), model: *product.row, products };
        };
        let name = first.full_name().to_lowercase().replace('+', " plus");
        let words: Vec<&str> =
            name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        Self { id: words.join("-"), model: first.model(), products }
    }

    pub fn all() -> Vec<Self> {
        let rows = MODELS.iter().map(Product::of_row);
        let mut all: Vec<Self> =
            rows.chain(PRODUCTS.iter().copied()).map(|product| Self::of(&product)).collect();
        all.sort_by(|a, b| a.id.cmp(&b.id));
        all.dedup_by(|a, b| a.id == b.id);
        all
    }

    /// A PPD holds one ID: that of its own name, or else any on record.
    pub fn device_id(&self) -> Option<String> {
        let own = self.products.iter().filter(|product| product.name == self.model.name);
        own.chain(&self.products).find_map(device_id)
    }

    /// Its own name first.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        let others = self.products.iter().map(|product| product.name);
        [self.model.name].into_iter().chain(others.filter(|name| *name != self.model.name))
    }
}
