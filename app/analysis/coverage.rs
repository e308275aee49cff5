//! Which keywords of a project's schemas its tests and instances reach.

use std::collections::HashSet;

use schemascope_engine::coverage::{Coverage, CoverageReport};
use schemascope_engine::document::Span;
use schemascope_engine::{Cancel, Diagnostic, Error, Reach, Schema, Value};

use super::tests::{self, Outcome};
use super::{Blocker, Snapshot, ValueName, samples};
use crate::project::{FileId, Kind, Nature, Target};

/// Which values count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Every instance and test, against every schema.
    #[default]
    All,
    /// The tests, against the schemas that they lead to, as `test --coverage` has it.
    Tests,
    /// The instance or the test case in front.
    Current,
}

/// Which schemas are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Project,
    /// Only the one on show, which is all that the gutter needs.
    OnShow,
}

/// An instance file or a test case that was counted.
pub(crate) struct Sample {
    pub(crate) name: ValueName,
    pub(crate) file: FileId,
    pub(crate) span: Span,
}

/// Counts over any number of schemas.
#[derive(Default)]
pub(crate) struct Meter {
    counters: Vec<(Schema, Coverage)>,
    /// The report's numbers of instances are places in this list.
    samples: Vec<Sample>,
}

impl Meter {
    /// Makes a schema part of the report, whether anything reaches it or not.
    pub(super) fn include(&mut self, schema: &Schema) -> &mut Coverage {
        let known = self
            .counters
            .iter()
            .rposition(|(known, _)| known.is_same(schema));
        let index = known.unwrap_or_else(|| {
            self.counters.push((schema.clone(), Coverage::new(schema)));
            self.counters.len() - 1
        });
        &mut self.counters[index].1
    }

    pub(super) fn start_sample(&mut self, name: ValueName, file: &FileId, span: Span) {
        self.samples.push(Sample {
            name,
            file: file.clone(),
            span,
        });
    }

    pub(super) fn count(
        &mut self,
        schema: &Schema,
        value: Value<'_>,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        let number = self.samples.len().saturating_sub(1);
        let coverage = self.include(schema);
        coverage.set_instance(number);
        schema
            .evaluation(value)
            .plugin(coverage)
            .cancel(cancel)
            .run()?;
        Ok(())
    }

    pub(crate) fn report(&self) -> CoverageReport {
        merged(
            self.counters
                .iter()
                .map(|(_, coverage)| coverage.report())
                .collect(),
        )
    }
}

/// Merging by halves keeps many large reports from costing their square.
pub(crate) fn merged(mut reports: Vec<CoverageReport>) -> CoverageReport {
    if reports.len() <= 1 {
        return reports.pop().unwrap_or_default();
    }
    let later = reports.split_off(reports.len() / 2);
    let mut report = merged(reports);
    report.merge(merged(later));
    report
}

/// The schemas that a report says nothing of.
pub(crate) fn left_out(report: &CoverageReport, schemas: Vec<FileId>) -> Vec<FileId> {
    let counted: HashSet<&str> = report
        .sources
        .iter()
        .map(|source| source.location())
        .collect();
    schemas
        .into_iter()
        .filter(|schema| !counted.contains(schema.uri()))
        .collect()
}

pub(crate) struct Measurement {
    pub(crate) report: CoverageReport,
    pub(crate) samples: Vec<Sample>,
    /// The files that should have counted, and could not, or not whole.
    pub(crate) skipped: Vec<(FileId, Diagnostic)>,
    /// The schemas that are not part of the figures, because no test leads to them.
    pub(crate) untested: Vec<FileId>,
    /// How many instances have no schema.
    pub(crate) unpaired: usize,
}

pub(crate) fn measure(
    snapshot: &Snapshot,
    scope: Scope,
    extent: Extent,
) -> Result<Measurement, Blocker> {
    // Leaving out the file that is being typed would make the figures jump.
    if let Some(fault) = snapshot.syntax_error_in_front() {
        return Err(fault.into());
    }
    let mut measuring = Measuring {
        snapshot,
        meter: Meter::default(),
        skipped: Vec::new(),
        unpaired: 0,
    };
    if scope == Scope::Current || extent == Extent::OnShow {
        measuring.add_schema_on_show(scope)?;
    } else {
        if scope == Scope::All {
            measuring.add_instances();
        }
        measuring.add_tests();
        if scope == Scope::All {
            measuring.add_other_schemas();
        }
    }
    if snapshot.cancel.is_cancelled() {
        return Err(Blocker::Cancelled);
    }
    let report = measuring.meter.report();
    let mut untested = Vec::new();
    if scope == Scope::Tests && extent == Extent::Project {
        untested = left_out(&report, snapshot.files_of(Kind::Schema));
    }
    Ok(Measurement {
        report,
        samples: measuring.meter.samples,
        skipped: measuring.skipped,
        untested,
        unpaired: measuring.unpaired,
    })
}

struct Measuring<'s> {
    snapshot: &'s Snapshot,
    meter: Meter,
    skipped: Vec<(FileId, Diagnostic)>,
    unpaired: usize,
}

impl Measuring<'_> {
    fn skip(&mut self, file: &FileId, fault: &Diagnostic) {
        if self.skipped.last().is_none_or(|(last, _)| last != file) {
            self.skipped.push((file.clone(), fault.clone()));
        }
    }

    fn files(&self, kind: Kind) -> impl Iterator<Item = FileId> + use<> {
        let cancel = self.snapshot.cancel.clone();
        self.snapshot
            .files_of(kind)
            .into_iter()
            .take_while(move |_| !cancel.is_cancelled())
    }

    fn add_schema_on_show(&mut self, scope: Scope) -> Result<(), Blocker> {
        let judge = self.snapshot.judge()?;
        let schema = judge.compile(Reach::Definitions)?;
        self.meter.include(&schema);
        for sample in samples::gather(self.snapshot, &judge, &schema, scope)? {
            let first = sample
                .values
                .first()
                .map(|it| it.in_file(it.root().focus_span()));
            self.meter
                .start_sample(sample.name, &sample.file, first.unwrap_or_default());
            for value in &sample.values {
                self.meter
                    .count(&schema, value.root(), &self.snapshot.cancel)?;
            }
            if let Some(fault) = &sample.fault {
                self.skip(&sample.file, fault);
            }
        }
        Ok(())
    }

    fn add_instances(&mut self) {
        for file in self.files(Kind::Instance) {
            match self.snapshot.pairing(&file) {
                Some(pairing) => match self
                    .snapshot
                    .judge_of(&file, &pairing)
                    .compile(Reach::Definitions)
                {
                    Ok(schema) => self.add_instance(&file, &schema),
                    Err(error) => self.skip(&file, &error.diagnostics()[0]),
                },
                None => self.unpaired += 1,
            }
        }
    }

    fn add_instance(&mut self, file: &FileId, schema: &Schema) {
        let loaded = self.snapshot.load(file);
        if let Some(fault) = loaded.faults().next() {
            self.skip(file, fault);
        }
        if loaded.total_failure().is_none() {
            self.meter
                .start_sample(ValueName::File(file.clone()), file, Span::default());
        }
        for value in loaded.values() {
            if let Err(error) = self
                .meter
                .count(schema, value.root(), &self.snapshot.cancel)
            {
                self.skip(file, &error.diagnostics()[0]);
            }
        }
    }

    fn add_tests(&mut self) {
        for file in self.files(Kind::Tests) {
            let project = self.snapshot.projects.of(&file);
            let run = tests::run(project, &file, Some(&mut self.meter), &self.snapshot.cancel);
            for case in run.cases.iter().flatten() {
                if let Outcome::Broken(fault) = &case.outcome {
                    self.skip(&file, fault);
                }
            }
            if let Err(fault) = &run.cases {
                self.skip(&file, fault);
            }
        }
    }

    /// Adds what nothing has reached: other schemas, and the rest of those that were entered at a
    /// part.
    fn add_other_schemas(&mut self) {
        let mut whole = HashSet::new();
        for (schema, _) in &self.meter.counters {
            whole.extend(whole_documents_in(schema));
        }
        for file in self.files(Kind::Schema) {
            let project = self.snapshot.projects.of(&file);
            if whole.contains(&file) || project.descriptions().is_part(&file) {
                continue;
            }
            let compiled = if project.reader.facts(&file).nature == Nature::OpenApi {
                Ok(project.engine().check(file.uri()).schema)
            } else {
                project
                    .compile(&Target::whole(file.clone()), Reach::Definitions)
                    .map(Some)
            };
            match compiled {
                Ok(Some(schema)) => {
                    whole.extend(whole_documents_in(&schema));
                    self.meter.include(&schema);
                }
                Ok(None) => {}
                Err(error) => self.skip(&file, &error.diagnostics()[0]),
            }
        }
    }
}

fn whole_documents_in(schema: &Schema) -> impl Iterator<Item = FileId> {
    let whole = schema
        .sources()
        .filter(|it| schema.subschema_at(it.document().root()).is_some());
    whole.map(|source| FileId::new(source.location()))
}
