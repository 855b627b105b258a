//! Splits the options that CUPS passes as one argument.

/// Yields `NAME=VALUE` or a bare name, with quotes and backslashes resolved. A collection in
/// braces stays one value.
pub fn split_options(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    let mut item = String::new();
    let mut quote = None;
    let mut depth = 0_usize;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character, quote) {
            ('\\', _) => item.extend(characters.next()),
            (_, Some(open)) if character == open => quote = None,
            // As in CUPS, a quote opens only at the start of a value: O'Brien is a plain name.
            ('\'' | '"', None) if depth > 0 || item.ends_with(['=', ',']) => {
                quote = Some(character)
            }
            (_, None) if character.is_ascii_whitespace() && depth == 0 => {
                items.push(std::mem::take(&mut item))
            }
            _ => {
                match (character, quote) {
                    ('{', None) if depth > 0 || item.ends_with(['=', ',']) => depth += 1,
                    ('}', None) => depth = depth.saturating_sub(1),
                    _ => {}
                }
                item.push(character);
            }
        }
    }
    items.push(item);
    items.retain(|item| !item.is_empty());
    items
}
