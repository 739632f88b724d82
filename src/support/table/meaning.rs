//! What a column holds, by the whole of its heading.

use super::heading::{leading_number, unit_in};
use crate::support::units::{ACCELERATION, Dimension, FREQUENCY, LENGTH, RATIO, STRESS, VELOCITY};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Time,
    Period,
    Frequency,
    Acceleration,
    PeakAcceleration,
    SpectralAcceleration,
    PowerDensity,
    FourierAmplitude,
    Velocity,
    Displacement,
    Force,
    Strain,
    ModulusRatio,
    Damping,
    Rate,
    Probability,
    ReturnPeriod,
}

/// The words of a text, in lower case. `PGA_g` and `accX` are two each.
pub struct Words(Vec<String>);

impl Words {
    pub fn of(text: &str) -> Self {
        let mut spaced = String::new();
        for c in text.chars().take(400) {
            if c.is_uppercase()
                && spaced.chars().rev().take(3).filter(|c| c.is_lowercase()).count() == 3
            {
                spaced.push(' ');
            }
            spaced.push(c);
        }
        let words = spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        Self(words.map(str::to_lowercase).collect())
    }

    /// Whether any of these is among them. A `*` at its end stands for any ending.
    pub fn has(&self, wanted: &str) -> bool {
        let matches = |word: &String, wanted: &str| {
            wanted.strip_suffix('*').map_or(word == wanted, |start| word.starts_with(start))
        };
        wanted.split(' ').any(|wanted| self.0.iter().any(|word| matches(word, wanted)))
    }
}

pub const OF_ACCELERATION: &str = "acc accn accel* accél* acel* accx accy accz";

impl Meaning {
    /// None for a heading that does not say.
    pub fn of(heading: &str) -> Option<Self> {
        let words = Words::of(heading);
        let has = |wanted| words.has(wanted);
        let is_in = |dimension: Dimension| {
            heading.contains(['(', '[']) && {
                let bracketed = heading.split(['(', '[']).skip(1);
                bracketed.map(|rest| rest.split([')', ']']).next().unwrap_or(rest)).any(|unit| {
                    !unit.trim().is_empty() && unit.trim() != "1" && dimension.factor(unit).is_ok()
                })
            }
        };
        let is_yearly = has("annual* year* yr yrs exceed*");
        let is_acceleration = has(OF_ACCELERATION);
        let is_spectral = has("sa psa spectral spectrum pseudo*") && !has("compat* match*");
        let has_unit = unit_in(heading, &ACCELERATION).is_some();
        // An earlier rule overrules a later one: a "return period" is no period of vibration.
        let rules = [
            (has("return recurrence rp mri") && !has_unit, Self::ReturnPeriod),
            (has("prob* poe aep") && !has_unit, Self::Probability),
            (
                (has("rate rates afe mafe lambda λ") || (has("freq*") && is_yearly)) && !has_unit,
                Self::Rate,
            ),
            (has("period*") && is_yearly && !has_unit, Self::ReturnPeriod),
            (has("psd power density"), Self::PowerDensity),
            (has("fourier fas fft"), Self::FourierAmplitude),
            (!is_acceleration && has("vel veloc* pgv psv sv"), Self::Velocity),
            (!is_acceleration && has("dis disp* pgd sd"), Self::Displacement),
            (is_spectral, Self::SpectralAcceleration),
            (has("pga"), Self::PeakAcceleration),
            (is_acceleration, Self::Acceleration),
            (
                has("gmax modul* reduction") || heading.to_lowercase().contains("g/g"),
                Self::ModulusRatio,
            ),
            (has("damp* xi ξ") && !has_unit, Self::Damping),
            (has("strain* gamma γ"), Self::Strain),
            (has("stress* force* pressure* thrust moment"), Self::Force),
            (has("period*"), Self::Period),
            (has("freq* omega ω") || is_in(FREQUENCY), Self::Frequency),
            (has_unit, Self::Acceleration),
            (has("time"), Self::Time),
            (is_in(VELOCITY), Self::Velocity),
            (is_in(LENGTH), Self::Displacement),
            (is_in(STRESS), Self::Force),
        ];
        rules.into_iter().find_map(|(applies, meaning)| applies.then_some(meaning))
    }

    /// Inside a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::Time => "times",
            Self::Period => "the periods of a spectrum",
            Self::Frequency => "the frequencies of a spectrum",
            Self::Acceleration => "accelerations",
            Self::PeakAcceleration => "peak accelerations",
            Self::SpectralAcceleration => "spectral accelerations",
            Self::PowerDensity => "a power spectral density",
            Self::FourierAmplitude => "a Fourier spectrum",
            Self::Velocity => "velocities",
            Self::Displacement => "displacements or lengths",
            Self::Force => "forces or stresses",
            Self::Strain => "strains",
            Self::ModulusRatio => "moduli",
            Self::Damping => "damping ratios",
            Self::Rate => "rates",
            Self::Probability => "probabilities",
            Self::ReturnPeriod => "return periods",
        }
    }
}

/// Each number of a text, with what follows it.
pub fn numbers_in(text: &str) -> impl Iterator<Item = (f64, &str)> {
    let starts = text.char_indices().filter(move |&(at, c)| {
        (c.is_ascii_digit() || c == '.')
            && !text[..at].ends_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '^'))
    });
    starts.filter_map(move |(at, _)| leading_number(&text[at..]))
}

/// The years that a rate or a probability is for, as in `in 50 years` or `annual`.
pub fn years_in(heading: &str) -> Option<f64> {
    let is_years = |rest: &str| rest.trim_start_matches([' ', '-', '_']).starts_with(['y', 'Y']);
    let counted = numbers_in(heading).find(|(_, rest)| is_years(rest)).map(|(years, _)| years);
    let words = Words::of(heading);
    let named =
        [("centur*", 100.0), ("decade*", 10.0), ("annual* annum year* yr aep afe mafe", 1.0)];
    counted.or(named.into_iter().find(|(name, _)| words.has(name)).map(|(_, years)| years))
}

/// The damping ratio that a spectrum's heading gives in percent.
pub fn damping_in(heading: &str) -> Option<f64> {
    let is_percent =
        |rest: &str| rest.trim_start().starts_with('%') || rest.trim_start().starts_with("pc");
    let is_damping = |(value, rest): &(f64, &str)| {
        is_percent(rest)
            && *value <= 30.0
            && !rest.contains("year")
            && !rest.contains("yr")
            && !rest.contains("/50")
    };
    numbers_in(heading).find(is_damping).map(|(percent, _)| percent / 100.0)
}

/// The size of the unit of a column of ratios, if its heading says whether they are in percent.
pub fn ratio_unit_in(heading: &str) -> Option<f64> {
    let is_plain = ["(-)", "[-]", "(1)", "m/m", "in/in"].iter().any(|mark| heading.contains(mark));
    match Words::of(heading) {
        words if heading.contains('%') || words.has("percent* pct") => RATIO.factor("%").ok(),
        words => (is_plain || words.has("ratio* decimal fraction")).then_some(1.0),
    }
}

#[cfg(test)]
mod tests {
    use super::Meaning::*;
    use super::*;

    #[test]
    fn the_whole_heading_counts() {
        let expectations = [
            ("Annual Frequency of Exceedence", Some(Rate)),
            ("Freq", Some(Frequency)),
            ("return period (years)", Some(ReturnPeriod)),
            ("Period (s)", Some(Period)),
            ("SA(1.0) (g)", Some(SpectralAcceleration)),
            ("Spectrum-compatible acceleration (g)", Some(Acceleration)),
            ("Ground Motion (g)", Some(Acceleration)),
            ("Shear strain (%)", Some(Strain)),
            ("G/Gmax", Some(ModulusRatio)),
            ("x (cm/s)", Some(Velocity)),
            ("relativeDisplacement", Some(Displacement)),
            ("N-S", None),
        ];
        for (heading, expected) in expectations {
            assert_eq!(Meaning::of(heading), expected, "{heading}");
        }
        assert_eq!(
            ["rate in 50 years", "PoE_50yr", "rate (1/yr)", "rate"].map(years_in),
            [Some(50.0), Some(50.0), Some(1.0), None]
        );
        assert_eq!(
            ["PSA 2% (g)", "Sa (%g)", "Sa, 2% in 50 years"].map(damping_in),
            [Some(0.02), None, None]
        );
    }
}
