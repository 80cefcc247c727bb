//! `stopewise compare`, `sweep`, `tornado`, `accesses`, `frontier` and `hill`.

use super::Console;
use super::arguments::{Common, StudyCommand};
use crate::engine::failed_write;
use crate::error::{Error, Result};
use crate::export::{gap, study_csv, study_summary};
use crate::study::{Study, StudyProgress};

pub async fn study(command: StudyCommand, console: Console<'_>) -> Result<()> {
    let (study, Common { case, search, json, csv }) = match command {
        StudyCommand::Compare { preset, common } => (Study::Compare { preset }, common),
        StudyCommand::Sweep { setting, values, rank, common } => {
            (Study::Sweep { setting, values, rank_by: rank.rank_by }, common)
        }
        StudyCommand::Tornado { change, rank, common } => {
            (Study::Tornado { change, rank_by: rank.rank_by }, common)
        }
        StudyCommand::Accesses(common) => (Study::Accesses {}, common),
        StudyCommand::Frontier { weights, common } => (Study::Frontier { weights }, common),
        StudyCommand::Hill { cutoffs, rates, exponent, common } => {
            (Study::Hill { cutoffs, rates, exponent }, common)
        }
    };
    let (engine, scenario) = console.open_case(&case, csv.as_deref())?;
    let mut has_stalled = false;
    let mut show = |progress: &StudyProgress| {
        let StudyProgress { done, steps, label, seconds, .. } = progress;
        if let Some((waited, share)) = progress.stalled_seconds.zip(progress.gap).filter(|_| !has_stalled) {
            has_stalled = true;
            console.note_stall(&format!(
                "{label}: the gap has stayed near {} for {waited:.0} s. The study goes on. Ctrl-C stops it and \
                 keeps the designs that are finished.",
                gap(share)
            ));
        }
        let so_far = progress.gap.map(|share| format!("  gap {}", gap(share))).unwrap_or_default();
        console.status(&format!("{seconds:.1} s  {} of {steps}  {label}{so_far}", done + 1));
    };
    let mut result =
        engine.study(&scenario, &study, search.options(), &mut console.host(), &mut show).await?;
    console.warn(result.warnings_mut());

    let printed = if json { console.print_json(&result) } else { console.print(&study_summary(&result)) };
    let written = csv.map_or(Ok(()), |path| {
        console.write_file(&path, |out| out.write_all(study_csv(&result).as_bytes()).map_err(failed_write))
    });
    Error::unless_empty(
        [printed, written].into_iter().filter_map(Result::err).flat_map(|error| error.problems).collect(),
    )
}
