//! What is proved of an answer, in words.

use qap::Answer;

/// The field that says how good the answer is known to be, if anything is known.
pub fn field(answer: &Answer) -> Option<(&'static str, String)> {
    let (bound, name, side) = match (answer.lower_bound, answer.upper_bound) {
        _ if answer.optimal => return Some(("quality", "proved optimal".to_owned())),
        (Some(bound), _) => (bound, "lower", "above"),
        (_, bound) => (bound?, "upper", "below"),
    };
    let moves = if answer.moving_cost.is_some() { ", with the cost of moving" } else { "" };
    let text = match answer.bound_gap_percent() {
        Some(gap) => format!(
            "at most {} % {side} the optimum ({name} bound {bound}{moves})",
            rounded_up(gap)
        ),
        None => format!("not proved optimal ({name} bound {bound}{moves})"),
    };
    Some(("quality", text))
}

/// To two digits or a tenth, so that it stays a bound.
fn rounded_up(percent: f64) -> String {
    let decimals = (1.0 - percent.log10().floor()).clamp(1.0, 12.0) as usize;
    let scale = 10_f64.powi(decimals as i32);
    format!("{:.decimals$}", (percent * scale).ceil().max(1.0) / scale)
}

#[cfg(test)]
mod tests {
    use super::rounded_up;

    #[test]
    fn a_gap_is_never_rounded_down() {
        let shown = [250.0, 16.21, 2.5, 0.012_31, 0.0].map(rounded_up);
        assert_eq!(shown, ["250.0", "16.3", "2.5", "0.013", "0.000000000001"]);
    }
}
