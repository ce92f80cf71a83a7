//! Putting things in order, in little code.
//!
//! The standard sort is compiled anew for each call, at about 6 KB a time, so all share one copy here.
//! A B-tree costs up to 10 KB for each type that it holds, so code in the small build uses a [`LiteMap`],
//! which keeps the same order, or a `HashSet` where nothing is listed.

use std::cmp::Ordering;

use litemap::LiteMap;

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

/// As `collect`, which would bring a sort of its own. The last value of a key stays.
pub(crate) fn map_of<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> LiteMap<K, V> {
    let mut map = LiteMap::new();
    for (key, value) in pairs {
        map.insert(key, value);
    }
    map
}

/// Each item once, in order.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.order();
    items.dedup();
    items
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
