//! Axes: a range that holds the data, and ticks at round numbers (Heckbert 1990).

/// What is measured along an axis, and how.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    /// The quantity, with its unit in brackets.
    pub label: String,
    /// On a logarithmic axis, the most decades to show below the largest value.
    decades: Option<f64>,
    /// Values that the range holds whatever the data.
    held: Vec<f64>,
    /// Data outside these values do not widen the range.
    within: [f64; 2],
    /// Whether the range ends at the data and not at the next tick.
    tight: bool,
    whole_numbers: bool,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            decades: None,
            held: Vec::new(),
            within: [f64::NEG_INFINITY, f64::INFINITY],
            tight: false,
            whole_numbers: false,
        }
    }

    /// A linear axis that holds zero.
    pub fn from_zero(label: impl Into<String>) -> Self {
        Self::linear(label).holding(0.0)
    }

    /// A linear axis with ticks at whole numbers.
    pub fn counting(label: impl Into<String>) -> Self {
        Self { whole_numbers: true, ..Self::linear(label) }
    }

    pub fn log(label: impl Into<String>, decades: u8) -> Self {
        Self { decades: Some(decades.into()), ..Self::linear(label) }
    }

    pub fn holding(mut self, value: f64) -> Self {
        self.held.push(value);
        self
    }

    /// Lets data outside `low` and `high` run off the axis.
    pub fn within(self, low: f64, high: f64) -> Self {
        Self { within: [low, high], ..self }
    }

    pub fn tight(self) -> Self {
        Self { tight: true, ..self }
    }

    /// The scale that holds `values` with about `intervals` steps between ticks.
    pub(super) fn fit(&self, values: impl Iterator<Item = f64>, intervals: f64) -> Scale {
        let log = self.decades.is_some();
        let shown = |value: &f64| value.abs() < HUGE && (!log || *value > 1.0 / HUGE);
        let values =
            values.filter(shown).map(|value| value.max(self.within[0]).min(self.within[1]));
        let values = values.chain(self.held.iter().copied()).filter(shown);
        let range = values.map(|v| [v, v]).reduce(|[a, b], [v, _]| [a.min(v), b.max(v)]);
        let [low, high] = range.unwrap_or([1.0, 1.0]);
        match self.decades {
            Some(decades) => {
                self.fit_log(low.log10().max(high.log10() - decades), high.log10(), intervals)
            }
            None => self.fit_linear(low, high, intervals),
        }
    }

    fn fit_linear(&self, mut low: f64, mut high: f64, intervals: f64) -> Scale {
        if high - low <= 1e-9 * high.abs().max(1.0 / HUGE) {
            let margin = if high.abs() < 1.0 / HUGE { 1.0 } else { 0.1 * high.abs() };
            (low, high) = (low - margin, high + margin);
        }
        let step =
            round_step((high - low) / intervals).max(if self.whole_numbers { 1.0 } else { 0.0 });
        if !self.tight {
            (low, high) =
                (step * (low / step + SLACK).floor(), step * (high / step - SLACK).ceil());
        }
        let (first, last) =
            ((low / step - SLACK).ceil() as i64, (high / step + SLACK).floor() as i64);
        let largest = low.abs().max(high.abs());
        let ticks = (first..=last).map(|k| Tick::linear(k as f64 * step, step, largest)).collect();
        Scale { low, high, log: false, ticks }
    }

    /// `low` and `high` are logarithms.
    fn fit_log(&self, mut low: f64, mut high: f64, intervals: f64) -> Scale {
        if !self.tight || high - low < 0.5 {
            low = (low + SLACK).floor();
            high = (high - SLACK).ceil().max(low + 1.0);
        }
        let stride = ((high - low) / (1.5 * intervals)).ceil() as i32;
        let labelled: &[i32] =
            if 3.0 * (high - low) <= 1.5 * intervals { &[1, 2, 5] } else { &[1] };
        let plain = low >= -3.0 && high <= 5.0;
        let mut ticks = Vec::new();
        for power in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..if high - low > 8.0 { 2 } else { 10 } {
                let value = f64::from(digit) * 10_f64.powi(power);
                let label =
                    (labelled.contains(&digit) && power % stride == 0).then(|| match digit {
                        _ if plain => (format!("{value:.*}", (-power).max(0) as usize), None),
                        1 => ("10".into(), Some(power)),
                        _ => (format!("{digit}×10"), Some(power)),
                    });
                if (low - SLACK..=high + SLACK).contains(&value.log10()) {
                    ticks.push(Tick { value, label });
                }
            }
        }
        Scale { low, high, log: true, ticks }
    }
}

/// Values beyond this, or below its inverse, are left off so that the arithmetic stays finite.
const HUGE: f64 = 1e290;

/// Round-off that must not add a tick.
const SLACK: f64 = 1e-6;

/// The nearest of 1, 2 and 5 times a power of ten.
fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    let limits = [(1.5, 1.0), (3.2, 2.0), (7.0, 5.0)];
    power * limits.iter().find(|(limit, _)| rough / power < *limit).map_or(10.0, |(_, step)| *step)
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Tick {
    pub value: f64,
    /// Text and a raised exponent. A minor tick has none.
    pub label: Option<(String, Option<i32>)>,
}

impl Tick {
    fn linear(value: f64, step: f64, largest: f64) -> Self {
        let ordinary = value == 0.0 || (1e-3..1e6).contains(&largest);
        let exponent = (!ordinary).then(|| (largest.log10() + SLACK).floor() as i32);
        let unit = 10_f64.powi(exponent.unwrap_or(0));
        let decimals = if value == 0.0 { 0.0 } else { (-(step / unit).log10() - SLACK).ceil() };
        let digits = format!("{:.*}", decimals.max(0.0) as usize, value / unit).replace('-', "−");
        let text = if ordinary { digits } else { format!("{digits}×10") };
        Self { value, label: Some((text, exponent)) }
    }
}

/// An axis fitted to its data.
#[derive(Debug, Clone)]
pub(super) struct Scale {
    low: f64,
    high: f64,
    log: bool,
    pub ticks: Vec<Tick>,
}

impl Scale {
    /// The position from 0 to 1. It is not finite for a value that the axis cannot show.
    pub fn share(&self, value: f64) -> f64 {
        ((if self.log { value.log10() } else { value }) - self.low) / (self.high - self.low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, range: [f64; 2]) -> Vec<String> {
        let ticks = axis.fit(range.into_iter(), 5.0).ticks.into_iter();
        let text = |(base, power): (String, Option<i32>)| match power {
            Some(power) => format!("{base}^{power}"),
            None => base,
        };
        ticks.filter_map(|tick| tick.label.map(text)).collect()
    }

    #[test]
    fn ticks_fall_on_round_numbers() {
        assert_eq!(
            labels(Axis::linear(""), [-0.13, 0.3]),
            ["−0.2", "−0.1", "0", "0.1", "0.2", "0.3"]
        );
        assert_eq!(labels(Axis::counting(""), [1.0, 3.0]), ["1", "2", "3"]);
        assert_eq!(labels(Axis::log("", 9), [0.02, 70.0]), ["0.01", "0.1", "1", "10", "100"]);
        assert_eq!(labels(Axis::log("", 3), [1e-30, 1e-5]), ["10^-8", "10^-7", "10^-6", "10^-5"]);
        assert_eq!(labels(Axis::from_zero(""), [0.0, 4e-7])[1], "1×10^-7");
    }

    #[test]
    fn any_data_fit_inside_an_axis_with_few_ticks() {
        let values = [0.0, 1e-280, -3e-9, 1.0, 1.0 + 1e-13, 1.000001, 77.0, -4e17, 1e280, f64::NAN];
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            let linear = Axis::linear("").fit([a, b].into_iter(), 5.0);
            assert!(a.is_nan() || (-1e-5..=1.00001).contains(&linear.share(a)), "{a} {b}");
            let log = Axis::log("", 12).fit([a, b].into_iter(), 5.0);
            for scale in [linear, log] {
                let labelled = scale.ticks.iter().filter(|tick| tick.label.is_some()).count();
                assert!((2..=11).contains(&labelled), "{a} {b}");
            }
        }
    }
}
