//! Gathers numbered things into groups, from which pairs belong together.

pub struct Groups {
    /// An earlier member of the same group; the chain ends at its first.
    earlier: Vec<usize>,
}

impl Groups {
    pub fn new(count: usize) -> Self {
        Self { earlier: (0..count).collect() }
    }

    /// Adds one more, in a group of its own.
    pub fn push(&mut self) {
        self.earlier.push(self.earlier.len());
    }

    fn first_of(&mut self, mut member: usize) -> usize {
        while self.earlier[member] != member {
            self.earlier[member] = self.earlier[self.earlier[member]];
            member = self.earlier[member];
        }
        member
    }

    pub fn join(&mut self, one: usize, other: usize) {
        let one = self.first_of(one);
        let other = self.first_of(other);
        self.earlier[one.max(other)] = one.min(other);
    }

    /// Each group's members, both in ascending order.
    pub fn into_lists(mut self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.earlier.len()];
        for member in 0..lists.len() {
            lists[self.first_of(member)].push(member);
        }
        lists.retain(|list| !list.is_empty());
        lists
    }
}
