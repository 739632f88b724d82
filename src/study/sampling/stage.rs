//! Solves the samples of one stage of a study: independent batches, here or on a cluster, merged
//! in order and written to the checkpoint as they come.

use super::results::RejectedSample;
use super::sampler::Points;
use super::soil::SoilSampling;
use super::{Batch, Method};
use crate::study::cluster::{Work, decode, encode};
use crate::study::prelude::*;
use crate::study::progress::Progress;
use crate::uncertainty::{Evaluation, RejectionKind};

/// Samples in a batch for each thread: few enough that a kill loses only seconds.
const REDUCED_BATCH: usize = 64;
const FULL_BATCH: usize = 4;
const MOST_LISTED: usize = 1000;

impl SoilSampling<'_> {
    /// `stage` names the samples in the checkpoint, the progress bar and the list of rejections.
    pub(super) fn solve(&mut self, stage: &str, points: &Points) -> Result<Vec<Evaluation>> {
        let (context, count) = (self.context, points.count());
        let label = format!("{} soil, {stage}", self.mean.soil.name());
        let mut checkpoint = std::mem::take(self.checkpoint);
        let mut samples = checkpoint.restore(&label);
        samples.truncate(count);

        let sampler = self.sampler();
        let size = match sampler.method {
            Method::Reduced(_) => REDUCED_BATCH,
            Method::Full { .. } => FULL_BATCH,
        } * context.cluster().map_or_else(rayon::current_num_threads, |_| 1);
        let batch =
            |first| Batch { points: points.clone(), indices: first..count.min(first + size) };
        let mut batches = (samples.len()..count).step_by(size).map(batch);

        let progress = Progress::new(label.clone(), samples.len(), count, context);
        let mut accept = |solved: Vec<Evaluation>| {
            checkpoint.save(&label, samples.len(), &solved)?;
            samples.extend(solved);
            progress.reach(samples.len());
            Ok(())
        };
        let ending = match context.cluster() {
            Some(cluster) => {
                let job = (self.case, &self.case.files, Work::Samples(encode(sampler.method)?));
                let tasks = batches.map(|batch| encode(&batch)).collect::<Result<_>>()?;
                cluster.map(job, tasks, &mut |answer| accept(decode(answer)?))
            }
            None => batches.try_for_each(|batch| accept(sampler.solve_batch(&batch, context)?)),
        };
        *self.checkpoint = checkpoint;
        ending?;
        self.count_rejected(stage, points, &samples);
        Ok(samples)
    }

    fn count_rejected(&mut self, stage: &str, points: &Points, samples: &[Evaluation]) {
        let rejected = samples.iter().enumerate().filter_map(|(i, s)| Some((i, s.as_ref().err()?)));
        let room = MOST_LISTED.saturating_sub(self.report.rejected.len());
        let listed: Vec<_> = (rejected.clone().take(room))
            .map(|(index, rejection)| RejectedSample {
                stage: stage.to_owned(),
                index,
                rejection: rejection.clone(),
                inputs: self.by_key(self.sampler().inputs(points, index)),
            })
            .collect();
        let count = |kind| rejected.clone().filter(|(_, why)| why.kind == kind).count();
        let (unphysical, not_converged) =
            (count(RejectionKind::Unphysical), count(RejectionKind::NotConverged));
        self.report.rejected.extend(listed);
        self.report.solved += samples.len() - unphysical - not_converged;
        self.report.unphysical += unphysical;
        self.report.not_converged += not_converged;
        if let Some((index, first)) = rejected.clone().next() {
            let message = format!(
                "With {} soil, {} of the {} samples of {stage} are left out: {unphysical} \
                 unphysical and {not_converged} not converged. The first is number {index}: {}. \
                 The results list them with their inputs, and give each probability with them \
                 counted as safe and as failed. A bounded distribution avoids unphysical ones.",
                self.mean.soil.name(),
                unphysical + not_converged,
                samples.len(),
                first.cause
            );
            self.context.warn(Warning::new("rejected-samples", message));
        }
    }
}
