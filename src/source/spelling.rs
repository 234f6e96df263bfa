//! Suggestions for a misspelt name.

/// How many names are compared with a misspelt one, so that errors stay quick in a huge program.
const MAX_CANDIDATES: usize = 20_000;

/// The known name that `name` is most likely a slip for.
pub(crate) fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > 64 {
        return None;
    }
    let typed = name.to_lowercase();
    let tolerance = (typed.len() / 3).clamp(1, 3);
    known
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        assert_eq!(closest("psuh", ["pause", "push"]), Some("push"));
        assert_eq!(closest("SCORE", ["score", "store"]), Some("score"));
        assert_eq!(closest("banana", ["pause", "push"]), None);
    }
}
