//! Which layers show on paper. The library knows only the screen.

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier};
use std::collections::HashSet;

/// An expression that nests deeper than this refers to itself.
const DEEPEST_EXPRESSION: u32 = 16;

#[derive(Default)]
pub struct Layers {
    hidden: HashSet<ObjectIdentifier>,
}

fn listed(dict: &Dict, key: &[u8]) -> Vec<ObjectIdentifier> {
    let ids = |list: Array| {
        list.raw_iter().filter_map(|item| item.as_obj_ref()).map(Into::into).collect()
    };
    dict.get::<Array>(key)
        .map_or_else(|| dict.get_ref(key).map(Into::into).into_iter().collect(), ids)
}

fn is_named(dict: &Dict, key: &[u8], name: &[u8]) -> bool {
    dict.get::<Name>(key).is_some_and(|own| &*own == name)
}

impl Layers {
    pub fn of(pdf: &Pdf) -> Self {
        let catalogue = pdf.xref().get::<Dict>(pdf.xref().root_id()).unwrap_or_default();
        let layers = catalogue.get::<Dict>(b"OCProperties").unwrap_or_default();
        let defaults = layers.get::<Dict>(b"D").unwrap_or_default();
        let on = listed(&defaults, b"ON");
        let off = listed(&defaults, b"OFF");
        let on_paper = |id: ObjectIdentifier| {
            let usage = pdf.xref().get::<Dict>(id)?.get::<Dict>(b"Usage")?;
            Some(&*usage.get::<Dict>(b"Print")?.get::<Name>(b"PrintState")? == b"ON")
        };
        let on_screen = |id: &ObjectIdentifier| {
            !off.contains(id) && (on.contains(id) || !is_named(&defaults, b"BaseState", b"OFF"))
        };
        let all = listed(&layers, b"OCGs").into_iter().chain(off.iter().copied());
        Self { hidden: all.filter(|id| !on_paper(*id).unwrap_or_else(|| on_screen(id))).collect() }
    }

    /// A PDF whose defaults are these. The library reads nothing else from the one that it is
    /// given along with a page.
    pub fn as_defaults(&self) -> Option<Pdf> {
        let reference = |id: &ObjectIdentifier| format!("{} {} R ", id.obj_number, id.gen_number);
        let hidden: String = self.hidden.iter().map(reference).collect();
        let file = format!(
            "%PDF-1.5\n1 0 obj <</Type/Catalog/Pages 2 0 R/OCProperties<</D<</OFF[{hidden}]>>>>>> endobj\n\
             2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj\n3 0 obj <</Type/Page/Parent 2 0 R>> endobj\n\
             trailer <</Root 1 0 R>>\n"
        );
        Pdf::new(file.into_bytes()).ok()
    }

    /// `condition` is a layer, or a dictionary that combines some.
    pub fn shows(&self, condition: &Dict) -> bool {
        if !is_named(condition, b"Type", b"OCMD") {
            return condition.obj_id().is_none_or(|id| !self.hidden.contains(&id));
        }
        if let Some(expression) = condition.get::<Array>(b"VE") {
            return self.holds(&Object::Array(expression), 0);
        }
        let members = listed(condition, b"OCGs");
        let shown = members.iter().filter(|id| !self.hidden.contains(id)).count();
        match condition.get::<Name>(b"P").as_deref() {
            _ if members.is_empty() => true,
            Some(b"AllOn") => shown == members.len(),
            Some(b"AnyOff") => shown < members.len(),
            Some(b"AllOff") => shown == 0,
            _ => shown > 0,
        }
    }

    fn holds(&self, expression: &Object, depth: u32) -> bool {
        let terms: Vec<Object> = match expression {
            Object::Array(terms) if depth < DEEPEST_EXPRESSION => terms.iter().collect(),
            Object::Dict(layer) => {
                return layer.obj_id().is_none_or(|id| !self.hidden.contains(&id));
            }
            _ => return true,
        };
        let Some((Object::Name(operator), operands)) = terms.split_first() else { return true };
        let mut values = operands.iter().map(|operand| self.holds(operand, depth + 1));
        match &**operator {
            b"And" => values.all(|value| value),
            b"Not" => !values.any(|value| value),
            _ => values.any(|value| value),
        }
    }
}
