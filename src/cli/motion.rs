//! `quakewall motion`.

use serde_json::json;

use super::arguments::{RecordArguments, quantity};
use super::console::print;
use crate::Result;
use crate::motion::RecordFile;
use crate::output::Document;
use crate::output::numbers::{header, row, significant, table};
use crate::support::units::{GRAVITY, RATIO, TIME};

const USUAL_PERIODS: [f64; 21] = [
    0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0,
    4.0, 5.0, 7.5, 10.0,
];
const PERIODS: std::ops::RangeInclusive<f64> = 1e-3..=100.0;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    record: RecordArguments,
    /// The periods of the response spectrum, parted by commas [default: 21 from 0.01 to 10 s]
    #[arg(long, value_name = "SECONDS", value_delimiter = ',')]
    periods: Vec<String>,
    /// The damping ratio of the response spectrum
    #[arg(long, value_name = "RATIO", default_value = "0.05")]
    damping: String,
    /// Print JSON, in SI unless a key ends in _g
    #[arg(long)]
    json: bool,
}

/// Pseudo-accelerations in g.
struct Response {
    damping: f64,
    periods: Vec<f64>,
    accelerations: Vec<f64>,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let damping = quantity(
            "--damping",
            &self.damping,
            RATIO,
            |ratio| (0.0..1.0).contains(&ratio),
            "at least 0 and below 1",
        )?;
        let is_period = |period: f64| period == 0.0 || PERIODS.contains(&period);
        let periods = self.periods.iter().map(|period| {
            quantity("--periods", period, TIME, is_period, "0, or from 0.001 to 100 s")
        });
        let periods = if self.periods.is_empty() {
            USUAL_PERIODS.to_vec()
        } else {
            periods.collect::<Result<_>>()?
        };
        let file = self.record.read()?;
        let accelerations = periods
            .iter()
            .map(|&period| file.record.pseudo_acceleration(period, damping) / GRAVITY)
            .collect();
        let response = Response { damping, periods, accelerations };
        print(&if self.json { as_json(&file, &response) } else { as_text(&file, &response) })
    }
}

fn as_json(
    RecordFile { record, format, description, warnings }: &RecordFile,
    response: &Response,
) -> String {
    let keys = json!({
        "format": format,
        "description": description,
        "points": record.acceleration.len(),
        "dt": record.dt,
        "duration": record.duration(),
        "pga_g": record.peak_acceleration() / GRAVITY,
        "pgv": record.peak_velocity(),
        "arias_intensity": record.arias_intensity(),
        "significant_duration": record.significant_duration(),
        "response_spectrum": {
            "damping_ratio": response.damping,
            "periods": response.periods,
            "pseudo_acceleration_g": response.accelerations,
        },
        "warnings": warnings,
    });
    format!("{keys:#}")
}

fn as_text(
    RecordFile { record, format, description, .. }: &RecordFile,
    response: &Response,
) -> String {
    let mut document = Document::new(description);
    let heading = format!(
        "{} points at {}, read as {format}",
        record.acceleration.len(),
        TIME.show(record.dt)
    );
    let measures = [
        ("Peak acceleration (g)", record.peak_acceleration() / GRAVITY),
        ("Peak velocity (cm/s)", 100.0 * record.peak_velocity()),
        ("Arias intensity (m/s)", record.arias_intensity()),
        ("Significant duration, 5 to 95% (s)", record.significant_duration()),
        ("Length (s)", record.duration()),
    ];
    let measures = measures.map(|(name, value)| row(name, [significant(value, 4)]));
    document.section(&heading).table("", measures.into());
    let heading = format!("Response spectrum at {}% damping", RATIO.show(100.0 * response.damping));
    let points = response.periods.iter().zip(&response.accelerations);
    let rows = points.map(|(period, &value)| row(period.to_string(), [significant(value, 4)]));
    document
        .section(&heading)
        .table("", table(header(["Period (s)", "Pseudo-acceleration (g)"]), rows));
    document.summary()
}
