//! Putting things in order, with one copy of the standard library's sort.
//!
//! That sort is compiled anew for each call, at about 6 KB a time, and `collect` into a B-tree calls it too.

use std::cmp::Ordering;

/// Stable sorts.
pub(crate) trait Order<T> {
    fn order(&mut self)
    where
        T: Ord;

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        order_by(self, &T::cmp);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        order_by(self, &|a, b| key(a).cmp(&key(b)));
    }
}

fn order_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let places = sorted_places(items.len(), &|a, b| compare(&items[a], &items[b]));
    move_to(places, &mut |a, b| items.swap(a, b));
}

/// Where each item belongs.
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..count).collect();
    sorted.sort_by(|&a, &b| compare(a, b));
    let mut places = vec![0; count];
    for (place, item) in sorted.into_iter().enumerate() {
        places[item] = place;
    }
    places
}

fn move_to(mut places: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for here in 0..places.len() {
        while places[here] != here {
            let there = places[here];
            swap(here, there);
            places.swap(here, there);
        }
    }
}

/// As `collect`, for a `BTreeMap` or a `BTreeSet`.
pub(crate) fn gather<T, Tree: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> Tree {
    let mut tree = Tree::default();
    tree.extend(items);
    tree
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..100 {
            let mut ours: Vec<(u8, u32)> = (0..count).map(|_| (random.u8(..8), random.u32(..))).collect();
            let mut wanted = ours.clone();
            ours.order_by_key(|item| item.0);
            wanted.sort_by_key(|item| item.0);
            assert_eq!(ours, wanted);
            ours.order();
            wanted.sort();
            assert_eq!(ours, wanted);
        }
    }
}
