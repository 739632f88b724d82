//! The values at which a sweep or a design runs the case.

use crate::case::frame::{Json, Reader, Rule, Shape, Usual, Value, join, number, unknown};
use crate::case::keys::reliability::{limit_rule, quantity_of};
use crate::case::keys::sweep::{MAX_POINTS, Spacing, Sweep};
use crate::case::{Case, Design, Parameter, required};
use crate::support::units::{Dimension, tidy};
use crate::{Error, Result};

/// The sections that a point of a study leaves out, so that it starts no study of its own.
pub const STUDIES: [&str; 2] = ["sweep", "design"];

impl Case {
    pub(super) fn complete_studies(&mut self) -> Result<()> {
        if let Some(mut sweep) = self.sweep.take() {
            self.complete_sweep(&mut sweep)?;
            self.sweep = Some(sweep);
        }
        if let Some(mut design) = self.design.take() {
            self.complete_design(&mut design)?;
            self.design = Some(design);
        }
        self.judge_varied_values()
    }

    fn judge_varied_values(&mut self) -> Result<()> {
        let mut reader = Reader::new(&self.document, Self::shape);
        let mut judge = |values: Vec<&Json>, at: &str, key: &str| {
            let VariedKey { dimension, usual, .. } = self.varied_key(key)?;
            reader.judge(values, at, key, &Rule { usual, ..number(dimension) });
            Ok::<_, Error>(())
        };
        for (index, varied) in self.sweep.iter().flat_map(|sweep| &sweep.parameters).enumerate() {
            let values = varied.values.iter().flatten().chain(varied.between.iter().flatten());
            judge(values.collect(), &format!("sweep.parameters.{index}"), &varied.key)?;
        }
        if let Some(design) = &self.design {
            judge(design.between.iter().collect(), "design.between", &design.key)?;
        }
        self.warnings.extend(reader.warnings);
        Ok(())
    }

    fn complete_sweep(&self, sweep: &mut Sweep) -> Result<()> {
        let refuse = |cause: String| Err(Error::input(cause).at_key("sweep.parameters"));
        match sweep.parameters.as_slice() {
            [first, second] if first.key == second.key => {
                return refuse(format!("`{}` is varied twice", first.key));
            }
            [_] | [_, _] => {}
            other => return refuse(format!("a sweep varies one or two keys, not {}", other.len())),
        }
        for (index, parameter) in sweep.parameters.iter_mut().enumerate() {
            let at = format!("sweep.parameters.{index}");
            let varied = self.varied_key(&parameter.key).map_err(|e| e.at_key(join(&at, "key")))?;
            parameter.levels = parameter.levels(&varied, &at, self)?;
            parameter.unit = varied.dimension.unit;
        }
        let points: usize = sweep.parameters.iter().map(|varied| varied.levels.len()).product();
        if !(1..=MAX_POINTS).contains(&points) {
            return refuse(format!(
                "this makes {points} points; from 1 to {MAX_POINTS} are possible"
            ));
        }
        Ok(())
    }

    fn complete_design(&self, design: &mut Design) -> Result<()> {
        let varied = self.varied_key(&design.key).map_err(|error| error.at_key("design.key"))?;
        if !varied.is_quantity() {
            let cause = format!("`{}` is not a number that varies smoothly", design.key);
            return Err(Error::input(cause).at_key("design.key").with_remedy("use [sweep] for it"));
        }
        let [a, b] = varied.ends(&design.between, "design.between", self)?;
        (design.bounds, design.unit) = ([a.min(b), a.max(b)], varied.dimension.unit);
        Ok(())
    }

    fn varied_key(&self, key: &str) -> Result<VariedKey> {
        if key.is_empty() || STUDIES.iter().any(|&study| key.split('.').next() == Some(study)) {
            return Err(Error::input("a study needs a key outside [sweep] and [design] to vary"));
        }
        if let Some(unknown) = self.unknown_material(key) {
            return Err(unknown);
        }
        let (shape, rule) = Self::shape().find(key, &self.document.tree)?;
        let limited = key.strip_prefix("reliability.limits.").filter(|_| !key.ends_with(".cov"));
        let of_limit = limited.and_then(|name| {
            let response = name.split('.').next()?.into();
            Some(limit_rule(&response, quantity_of(&response, &self.points)?))
        });
        let Rule { dimension, usual, .. } = of_limit.unwrap_or(rule);
        Ok(VariedKey { shape, dimension, usual: usual.filter(|_| !key.ends_with(".std")) })
    }

    /// Setting a key of a misspelt material would add one that nothing uses.
    fn unknown_material(&self, key: &str) -> Option<Error> {
        let below = key.strip_prefix("materials.")?;
        let names: Vec<&String> = self.materials.keys().collect();
        let is_known = |name: &&String| below == *name || below.starts_with(&format!("{name}."));
        let name = below.split('.').next()?;
        (!names.iter().any(is_known)).then(|| unknown("material", name, &names))
    }
}

/// What a key that a study varies accepts.
struct VariedKey {
    shape: Shape,
    dimension: Dimension,
    usual: Option<Usual>,
}

impl VariedKey {
    fn is_quantity(&self) -> bool {
        matches!(self.shape, Shape::Number | Shape::Random)
    }

    /// Only the unit is checked here: a value out of range is a point that fails.
    fn quantity(&self, written: &Json, at: &str, case: &Case) -> Result<f64> {
        let rule: Rule = number(self.dimension);
        Reader::new(&case.document, Case::shape).read(written, at, &rule)
    }

    fn ends(&self, [first, last]: &[Json; 2], at: &str, case: &Case) -> Result<[f64; 2]> {
        let ends = [self.quantity(first, at, case)?, self.quantity(last, at, case)?];
        if ends[0] == ends[1] || !(ends[1] - ends[0]).is_finite() {
            return Err(Error::input("the two values must differ by a finite amount").at_key(at));
        }
        Ok(ends)
    }
}

impl Parameter {
    fn levels(&self, varied: &VariedKey, at: &str, case: &Case) -> Result<Vec<Json>> {
        let between_at = join(at, "between");
        let Some(between) = &self.between else {
            let at = join(at, "values");
            let values = required(&self.values, &at, "a sweep")
                .map_err(|error| error.with_remedy("give `values`, or `between` and `count`"))?;
            let in_si = |value: &Json| match value {
                Json::String(_) if varied.is_quantity() => {
                    varied.quantity(value, &at, case).map(Json::from)
                }
                other => Ok(other.clone()),
            };
            return values.iter().map(in_si).collect();
        };
        if !varied.is_quantity() && !matches!(varied.shape, Shape::Integer) {
            let cause = format!("`{}` is not a number", self.key);
            return Err(Error::input(cause).at_key(between_at).with_remedy("list its `values`"));
        }
        let [first, last] = varied.ends(between, &between_at, case)?;
        if self.spacing == Spacing::Logarithmic && first.min(last) <= 0.0 {
            return Err(
                Error::input("logarithmic spacing needs positive values").at_key(between_at)
            );
        }
        let level = |step: usize| {
            let share = step as f64 / (self.count - 1) as f64;
            tidy(match self.spacing {
                Spacing::Linear => first + share * (last - first),
                Spacing::Logarithmic => first.powf(1.0 - share) * last.powf(share),
            })
        };
        Ok((0..self.count).map(|step| level(step).into()).collect())
    }
}
