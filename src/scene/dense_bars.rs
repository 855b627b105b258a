//! Tells the bars and squares of a code, a hatching or a stepped gradient from rules.

use kurbo::Rect;

/// No space in a small bar code is wider, and no two lines of writing are closer.
const WIDEST_SPACE: f64 = 6.5;
/// A large code's spaces go with its narrowest bars.
const MODULES_IN_SPACE: f64 = 4.3;
const LARGEST_MODULE: f64 = 3.0;
/// No bar or module is thicker.
const THICKEST_BAR: f64 = 12.0;
/// A double or triple rule has fewer parts than this.
const SMALLEST_GROUP: usize = 8;
/// Codes are about half ink; the closest ruling is far less.
const LEAST_DENSITY: f64 = 0.22;
/// A dotted line is a group too, but no broader than this.
const NARROWEST_GROUP: f64 = 5.0;
/// A longer rule that passes a code is not part of it.
const LONGEST_BESIDE_SQUARE: f64 = 60.0;

fn is_square(area: Rect) -> bool {
    area.size().max_side() < 1.5 * area.size().min_side()
}

fn belong_together(a: Rect, b: Rect) -> bool {
    let gap = |a: (f64, f64), b: (f64, f64)| a.0.max(b.0) - a.1.min(b.1);
    let across = gap((a.x0, a.x1), (b.x0, b.x1));
    let down = gap((a.y0, a.y1), (b.y0, b.y1));
    let lengths = [a, b].map(|area| area.size().max_side());
    let is_upright = |area: Rect| area.height() > area.width();
    if lengths[0].max(lengths[1]) <= LONGEST_BESIDE_SQUARE && (is_square(a) || is_square(b)) {
        return across.max(down) <= WIDEST_SPACE;
    }
    let (along, apart) = if is_upright(a) { (down, across) } else { (across, down) };
    let are_alike =
        lengths[0].max(lengths[1]) <= LONGEST_BESIDE_SQUARE.max(2.0 * lengths[0].min(lengths[1]));
    let module = a.size().min_side().min(b.size().min_side()).min(LARGEST_MODULE);
    is_upright(a) == is_upright(b)
        && are_alike
        && along < 0.0
        && apart <= WIDEST_SPACE.max(MODULES_IN_SPACE * module)
}

/// For each of `boxes`, whether it is one of a dense group.
pub fn in_dense_group(boxes: &[Rect]) -> Vec<bool> {
    let mut thin: Vec<usize> =
        (0..boxes.len()).filter(|&at| boxes[at].size().min_side() <= THICKEST_BAR).collect();
    thin.sort_by(|&a, &b| boxes[a].y0.total_cmp(&boxes[b].y0));
    let mut groups = crate::scene::Groups::new(boxes.len());
    for (rank, &at) in thin.iter().enumerate() {
        let near = thin[rank + 1..]
            .iter()
            .take_while(|&&other| boxes[other].y0 <= boxes[at].y1 + WIDEST_SPACE);
        for &other in near.filter(|&&other| belong_together(boxes[at], boxes[other])) {
            groups.join(at, other);
        }
    }
    let mut in_dense_group = vec![false; boxes.len()];
    for members in groups.into_lists().into_iter().filter(|members| members.len() >= SMALLEST_GROUP)
    {
        let areas = || members.iter().map(|&at| boxes[at]);
        let all = areas().reduce(|a, b| a.union(b)).unwrap_or_default();
        if all.size().min_side() > NARROWEST_GROUP
            && areas().map(|area| area.area()).sum::<f64>() >= LEAST_DENSITY * all.area()
        {
            for &at in members.iter() {
                in_dense_group[at] = true;
            }
        }
    }
    in_dense_group
}
