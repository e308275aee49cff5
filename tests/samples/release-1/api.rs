//! Every public item of the first release's engine, as a program may have used it. It only has to
//! compile.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use schemascope::engine::*;

use super::program::Own;

fn any<T>() -> T {
    unreachable!()
}

macro_rules! has {
    ($type:ty: $($bound:path),*) => {{
        fn check<T>() where $(T: $bound),* {}
        check::<$type>();
    }};
}

#[rustfmt::skip]
fn uses<M: keyword::Mode, T: keyword::KeywordPlugin>() {
    use schemascope::engine::document::Document as _;
    use schemascope::engine::document::Json as _;
    use schemascope::engine::document::Value as _;

    has!(annotations::AnnotationPlugin: Clone, Debug, Default, Plugin, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _: annotations::AnnotationPlugin = annotations::AnnotationPlugin::new();
    let _: annotations::AnnotationPlugin = annotations::AnnotationPlugin::with_dropped();
    let _: annotations::Annotated = any::<annotations::AnnotationPlugin>().finish(any::<&Schema>(),
        any::<&Document>());

    has!(annotations::Annotated: Clone, Send, Sync, Unpin);
    let _: bool = any::<&annotations::Annotated>().is_valid();
    let _: usize = any::<&annotations::Annotated>().omitted();
    let _: Option<annotations::Annotation> = any::<&annotations::Annotated>().iter().next();
    let _: Option<annotations::Annotation> = any::<&annotations::Annotated>().with_dropped().next();
    let _: Vec<Json> = any::<&annotations::Annotated>().at(any::<Value>(), any::<&str>());
    let _: Vec<Value> = any::<&annotations::Annotated>().annotated_with(any::<&str>());

    has!(annotations::Annotation: Clone, Copy, Debug, Send, Sync, Unpin);
    let _: Value = any::<annotations::Annotation>().instance;
    let _: SchemaKeyword = any::<annotations::Annotation>().keyword;
    let _: Option<annotations::Dropped> = any::<annotations::Annotation>().dropped;
    let _: Json = any::<&annotations::Annotation>().value();

    has!(annotations::Dropped: Clone, Copy, Debug, Send, Sync, Unpin);
    let _: Subschema = any::<annotations::Dropped>().schema;
    let _: Option<SchemaKeyword> = any::<annotations::Dropped>().keyword;
    let _: Value = any::<annotations::Dropped>().instance;
    let _: String = any::<&annotations::Dropped>().reason();

    has!(bundle::DialectMention: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _ = bundle::DialectMention::Unless(any::<String>());
    let _ = matches!(any(), bundle::DialectMention::Always | bundle::DialectMention::Unless(..)
        | bundle::DialectMention::Never);

    has!(bundle::ExtractOptions: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _: bundle::DialectMention = any::<bundle::ExtractOptions>().dialect;
    let _: Option<String> = any::<bundle::ExtractOptions>().relative_to;
    let _: bool = any::<bundle::ExtractOptions>().without_embedded;

    has!(bundle::BundleOptions: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _: bundle::Naming = any::<bundle::BundleOptions>().naming;
    let _: bool = any::<bundle::BundleOptions>().always_include_dialect;
    let _: Vec<String> = any::<bundle::BundleOptions>().external;

    has!(bundle::Naming: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _ = matches!(any(), bundle::Naming::Uri | bundle::Naming::Uuid);

    has!(bundle::Bundle: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Json = any::<bundle::Bundle>().schema;
    let _: Vec<bundle::Embedded> = any::<bundle::Bundle>().embedded;
    let _: Vec<Diagnostic> = any::<bundle::Bundle>().warnings;

    has!(bundle::Embedded: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<bundle::Embedded>().identifier;
    let _: String = any::<bundle::Embedded>().pointer;
    let _: Source = any::<bundle::Embedded>().source;

    has!(compare::Comparison: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Vec<compare::Column> = any::<compare::Comparison>().columns;
    let _: Vec<compare::Row> = any::<compare::Comparison>().rows;

    has!(compare::Column: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<compare::Column>().dialect;
    let _: Result<bool, Error> = any::<compare::Column>().verdict;

    has!(compare::Row: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Source = any::<compare::Row>().source;
    let _: String = any::<compare::Row>().pointer;
    let _: String = any::<compare::Row>().name;
    let _: document::Span = any::<compare::Row>().span;
    let _: Option<document::Span> = any::<compare::Row>().instance_span;
    let _: Vec<compare::Status> = any::<compare::Row>().statuses;
    let _: Option<String> = any::<compare::Row>().reason;
    let _: bool = any::<compare::Row>().is_derived;

    has!(compare::Status: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _ = matches!(any(), compare::Status::Passed | compare::Status::Failed
        | compare::Status::InEffect | compare::Status::NotReached | compare::Status::Ignored
        | compare::Status::Unknown | compare::Status::NotAllowed);
    let _: &str = any::<compare::Status>().described();

    has!(coverage::CoverageReport: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: Vec<Source> = any::<coverage::CoverageReport>().sources;
    let _: Vec<coverage::KeywordCoverage> = any::<coverage::CoverageReport>().keywords;
    let _: Vec<coverage::SubschemaCoverage> = any::<coverage::CoverageReport>().subschemas;
    let _: Json = any::<&coverage::CoverageReport>().to_json();
    let _: String = any::<&coverage::CoverageReport>().to_lcov();
    let _: String = any::<&coverage::CoverageReport>().to_html();
    let _: coverage::Totals = any::<&coverage::CoverageReport>().totals();
    let _: coverage::Totals = any::<&coverage::CoverageReport>().totals_of(any::<usize>());
    any::<&mut coverage::CoverageReport>().merge(any::<coverage::CoverageReport>());

    has!(coverage::KeywordCoverage: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<coverage::KeywordCoverage>().location;
    let _: usize = any::<coverage::KeywordCoverage>().source;
    let _: String = any::<coverage::KeywordCoverage>().pointer;
    let _: document::Span = any::<coverage::KeywordCoverage>().name_span;
    let _: document::Span = any::<coverage::KeywordCoverage>().span;
    let _: u64 = any::<coverage::KeywordCoverage>().passed;
    let _: u64 = any::<coverage::KeywordCoverage>().failed;
    let _: bool = any::<coverage::KeywordCoverage>().can_pass;
    let _: bool = any::<coverage::KeywordCoverage>().can_fail;
    let _: Vec<usize> = any::<coverage::KeywordCoverage>().instances;
    let _: Vec<usize> = any::<coverage::KeywordCoverage>().failing;
    let _: Vec<String> = any::<coverage::KeywordCoverage>().unseen;
    let _: coverage::Reached = any::<&coverage::KeywordCoverage>().reached();
    let _: String = any::<&coverage::KeywordCoverage>().gap();

    has!(coverage::Ratio: Clone, Copy, Debug, Default, Display, Eq, PartialEq, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _: usize = any::<coverage::Ratio>().covered;
    let _: usize = any::<coverage::Ratio>().total;
    let _ = coverage::Ratio { covered: any(), total: any() };
    let _: f64 = any::<coverage::Ratio>().percent();

    has!(coverage::Reached: Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd, RefUnwindSafe,
        Send, Sync, Unpin, UnwindSafe);
    let (coverage::Reached::Never | coverage::Reached::OnlyFailed | coverage::Reached::OnlyPassed
        | coverage::Reached::Fully) = any();
    let _: &str = any::<coverage::Reached>().described();

    has!(coverage::SubschemaCoverage: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: usize = any::<coverage::SubschemaCoverage>().source;
    let _: String = any::<coverage::SubschemaCoverage>().pointer;
    let _: document::Span = any::<coverage::SubschemaCoverage>().span;
    let _: u64 = any::<coverage::SubschemaCoverage>().applied;

    has!(coverage::Totals: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _: coverage::Ratio = any::<coverage::Totals>().keywords;
    let _: coverage::Ratio = any::<coverage::Totals>().branches;
    let _: coverage::Ratio = any::<coverage::Totals>().subschemas;

    has!(coverage::Coverage: Clone, Debug, Plugin, Send, Sync, Unpin);
    let _: coverage::CoverageReport = any::<&coverage::Coverage>().report();
    let _: coverage::Coverage = coverage::Coverage::new(any::<&Schema>());
    any::<&mut coverage::Coverage>().set_instance(any::<usize>());
    any::<&mut coverage::Coverage>().merge(any::<&coverage::Coverage>());
    let _: &str = dialect::DRAFT_04;
    let _: &str = dialect::DRAFT_06;
    let _: &str = dialect::DRAFT_07;
    let _: &str = dialect::DRAFT_2019_09;
    let _: &str = dialect::DRAFT_2020_12;
    let _: &str = dialect::OPENAPI_3_0;
    let _: &str = dialect::OPENAPI_3_1;
    let _: &str = dialect::OPENAPI_3_2;
    let _: &[(&str, &str)] = dialect::BUILT_IN;

    has!(dialect::UnknownKeywords: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _ = matches!(any(), dialect::UnknownKeywords::Annotate | dialect::UnknownKeywords::Refuse);

    has!(dialect::Dialect: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<&dialect::Dialect>().uri();
    let _: String = any::<&dialect::Dialect>().schema_value();
    let _: &str = any::<&dialect::Dialect>().name();
    let _: Option<&keyword::Definition> = any::<&dialect::Dialect>().keyword(any::<&str>());
    let _: Option<&str> = any::<&dialect::Dialect>().keyword_name(any::<&str>());
    let _: Option<(&str, &keyword::Definition)> = any::<&dialect::Dialect>().keywords().next();
    let _: Option<(document::Member, Value)>
        = any::<&dialect::Dialect>().subschemas(any::<Value>()).next();

    has!(document::DecodeError: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe, std::error::Error);
    let _: String = any::<document::DecodeError>().message;
    let _: document::Position = any::<document::DecodeError>().position;

    has!(document::Encoding: Clone, Copy, Debug, Default, Display, Eq, PartialEq, RefUnwindSafe,
        Send, Sync, Unpin, UnwindSafe);
    let _: document::Encoding = document::Encoding::UTF_8;
    let _: document::Encoding = document::Encoding::detect(any::<&[u8]>());
    let _: Option<document::Encoding> = document::Encoding::named(any::<&str>());
    let _: bool = any::<document::Encoding>().is_legacy();
    let _: Vec<u8> = any::<document::Encoding>().line_feed();
    let _: Result<String, document::DecodeError>
        = any::<document::Encoding>().decode(any::<Vec<u8>>());
    let _: Result<Vec<u8>, char> = any::<document::Encoding>().encode(any::<&str>());
    let _: std::io::Result<Vec<u8>> = document::read_file(any::<&Path>());

    has!(Json: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _ = Json::Bool(any::<bool>());
    let _ = Json::Number(any::<String>());
    let _ = Json::String(any::<String>());
    let _ = Json::Array(any::<Vec<Json>>());
    let _ = Json::Object(any::<Vec<(String, Json)>>());
    let (Json::Null | Json::Bool(..) | Json::Number(..) | Json::String(..) | Json::Array(..)
        | Json::Object(..)) = any();
    let _: Json = Json::object(any::<Vec<(&str, Json)>>());
    let _: Option<&Json> = any::<&Json>().get(any::<&str>());
    let _: Option<&mut Json> = any::<&mut Json>().at_mut(any::<&str>());
    any::<&mut Json>().set(any::<&str>(), any::<Json>());
    let _: Option<Json> = any::<&mut Json>().remove(any::<&str>());
    let _: Result<Document, document::SyntaxError> = any::<&Json>().to_document();
    let _: String = any::<&Json>().to_yaml();
    let _ = <Json as From<Value>>::from(any());
    let _ = <Json as From<&serde_json::Value>>::from(any());
    let _ = <Json as From<bool>>::from(any());
    let _ = <Json as From<usize>>::from(any());
    let _ = <Json as From<&str>>::from(any());
    let _ = <Json as From<String>>::from(any());

    has!(document::ValueId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd,
        RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);

    has!(document::Number: Clone, Copy, Debug, Display, Eq, Ord, PartialEq, PartialOrd,
        RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: f64 = any::<document::Number>().to_f64();
    let _: Option<i64> = any::<document::Number>().to_i64();
    let _: bool = any::<document::Number>().is_integer();
    let _: bool = any::<document::Number>().is_multiple_of(any::<document::Number>());
    let _ = <document::Number as From<i64>>::from(any());

    has!(document::Position: Clone, Copy, Debug, Display, Eq, Ord, PartialEq, PartialOrd,
        RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: usize = any::<document::Position>().line;
    let _: usize = any::<document::Position>().column;
    let _ = document::Position { line: any(), column: any() };
    let _: document::Position = document::Position::of(any::<&str>(), any::<usize>());

    has!(document::Span: Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd,
        RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: usize = any::<document::Span>().start;
    let _: usize = any::<document::Span>().end;
    let _ = document::Span { start: any(), end: any() };
    let _: document::Span = document::Span::new(any::<usize>(), any::<usize>());
    let _: Range<usize> = any::<document::Span>().range();
    let _: bool = any::<document::Span>().touches(any::<usize>());
    let _: document::Span = any::<document::Span>().shifted(any::<usize>());

    has!(document::Notice: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: document::NoticeKind = any::<document::Notice>().kind;
    let _: document::Span = any::<document::Notice>().span;

    has!(document::NoticeKind: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = document::NoticeKind::DuplicateKey(any::<String>());
    let _ = matches!(any(), document::NoticeKind::Comment | document::NoticeKind::TrailingComma
        | document::NoticeKind::DuplicateKey(..) | document::NoticeKind::LoneSurrogate);

    has!(document::Parsed: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: usize = any::<document::Parsed>().offset;
    let _: usize = any::<document::Parsed>().lines_before;
    let _: Result<Document, document::SyntaxError> = any::<document::Parsed>().document;

    has!(document::Strictness: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _ = matches!(any(), document::Strictness::Lenient | document::Strictness::Strict);

    has!(document::Syntax: Clone, Copy, Debug, Default, Eq, Hash, PartialEq, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _ = matches!(any(), document::Syntax::Json | document::Syntax::JsonWithComments
        | document::Syntax::JsonLines | document::Syntax::Yaml);
    let _: Option<document::Syntax> = document::Syntax::of_path(any::<&Path>());
    let _: Result<Document, document::SyntaxError>
        = any::<document::Syntax>().parse(any::<Cow<str>>(), any::<document::Strictness>());
    let _: Vec<document::Parsed> = any::<document::Syntax>().parse_all(any::<Cow<str>>(),
        any::<document::Strictness>());

    has!(document::SyntaxError: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe, std::error::Error);
    let _: String = any::<document::SyntaxError>().message;
    let _: document::Span = any::<document::SyntaxError>().span;
    let _: document::Position = any::<document::SyntaxError>().position;

    has!(document::Kind: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let (document::Kind::Null | document::Kind::Boolean | document::Kind::Number
        | document::Kind::String | document::Kind::Array | document::Kind::Object) = any();
    let _: &str = any::<document::Kind>().described();

    has!(document::Member: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<document::Member>().name();
    let _: Value = any::<document::Member>().key();
    let _: Value = any::<document::Member>().value();

    has!(Value: Clone, Copy, Debug, Display, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &Document = any::<Value>().document();
    let _: document::ValueId = any::<Value>().id();
    let _: document::Kind = any::<Value>().kind();
    let _: bool = any::<Value>().is_object();
    let _: bool = any::<Value>().is_array();
    let _: bool = any::<Value>().can_be_schema();
    let _: Option<bool> = any::<Value>().as_bool();
    let _: Option<document::Number> = any::<Value>().as_number();
    let _: Option<&str> = any::<Value>().as_str();
    let _: usize = any::<Value>().len();
    let _: bool = any::<Value>().is_empty();
    let _: Option<Value> = any::<Value>().items().next();
    let _: Option<document::Member> = any::<Value>().members().next();
    let _: Option<Value> = any::<Value>().children().next();
    let _: Option<Value> = any::<Value>().item(any::<usize>());
    let _: Option<Value> = any::<Value>().get(any::<&str>());
    let _: Option<document::Member> = any::<Value>().member(any::<&str>());
    let _: Option<Value> = any::<Value>().step(any::<&str>());
    let _: Option<Value> = any::<Value>().at(any::<&str>());
    let _: Option<Value> = any::<Value>().parent();
    let _: Option<Value> = any::<Value>().ancestors().next();
    let _: Option<document::Member> = any::<Value>().as_member();
    let _: bool = any::<Value>().is_name();
    let _: String = any::<Value>().pointer();
    let _: String = any::<Value>().pointer_from(any::<Value>());
    let _: document::Span = any::<Value>().span();
    let _: document::Span = any::<Value>().span_with_name();
    let _: document::Span = any::<Value>().focus_span();
    let _ = <Value as From<&Document>>::from(any());
    let _: usize = document::MAX_DEPTH;
    let _: usize = document::MAX_SIZE;

    has!(Document: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Result<Document, document::SyntaxError> = Document::parse_json(any::<Cow<str>>());
    let _: Result<Document, document::SyntaxError> = Document::parse_yaml(any::<Cow<str>>());
    let _: Value = any::<&Document>().root();
    let _: Value = any::<&Document>().value(any::<document::ValueId>());
    let _: &str = any::<&Document>().text();
    let _: bool = any::<&Document>().is_yaml();
    let _: &[document::Notice] = any::<&Document>().notices();
    let _: document::Position = any::<&Document>().position(any::<usize>());
    let _: Value = any::<&Document>().value_at(any::<usize>());
    let _ = <Document as TryFrom<&serde_json::Value>>::try_from(any());

    has!(explain::Explanation: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: bool = any::<explain::Explanation>().valid;
    let _: Vec<explain::Finding> = any::<explain::Explanation>().findings;
    let _: usize = any::<explain::Explanation>().omitted;
    let _: usize = any::<&explain::Explanation>().error_count();
    let _: Option<&explain::Finding> = any::<&explain::Explanation>().unfolded().next();
    let _: Option<&explain::Finding> = any::<&explain::Explanation>().causes().next();

    has!(explain::Finding: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: usize = any::<explain::Finding>().depth;
    let _: explain::FindingKind = any::<explain::Finding>().kind;
    let _: String = any::<explain::Finding>().message;
    let _: Option<String> = any::<explain::Finding>().label;
    let _: document::ValueId = any::<explain::Finding>().instance;
    let _: document::Span = any::<explain::Finding>().span;
    let _: SchemaId = any::<explain::Finding>().schema;
    let _: Option<KeywordId> = any::<explain::Finding>().keyword;
    let _: bool = any::<explain::Finding>().is_folded;

    has!(explain::FindingKind: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe);
    let _ = matches!(any(), explain::FindingKind::Error | explain::FindingKind::Consequence
        | explain::FindingKind::Closest | explain::FindingKind::Alternative
        | explain::FindingKind::Passed);

    has!(lint::Edit: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Range<usize> = any::<lint::Edit>().range;
    let _: String = any::<lint::Edit>().text;

    has!(lint::Fix: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<lint::Fix>().label;
    let _: Vec<lint::Edit> = any::<lint::Fix>().edits;
    let _: String = lint::apply_fixes(any::<&str>(), any::<Vec<&lint::Fix>>());

    has!(lint::LintRule: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), lint::LintRule::MisspelledKeyword | lint::LintRule::IgnoredKeyword
        | lint::LintRule::RefSiblings | lint::LintRule::MisplacedKeyword
        | lint::LintRule::LoneKeyword | lint::LintRule::InapplicableKeyword
        | lint::LintRule::ContradictoryBounds | lint::LintRule::ImpossibleRequired
        | lint::LintRule::ClosedAllOf | lint::LintRule::InvalidDefault
        | lint::LintRule::InvalidExample | lint::LintRule::EnumTypeMismatch
        | lint::LintRule::UnusedDefinition | lint::LintRule::NonUnicodePattern
        | lint::LintRule::UnknownFormat);
    let _: &[lint::LintRule] = lint::LintRule::ALL;
    let _: &str = any::<lint::LintRule>().name();
    let _: &str = any::<lint::LintRule>().summary();
    let _: Option<lint::LintRule> = lint::LintRule::from_name(any::<&str>());

    has!(lint::Lint: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: lint::LintRule = any::<lint::Lint>().rule;
    let _: String = any::<lint::Lint>().message;
    let _: Place = any::<lint::Lint>().place;
    let _: Option<lint::Fix> = any::<lint::Lint>().fix;

    has!(lint::Linted: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Vec<lint::Lint> = any::<lint::Linted>().lints;
    let _: Option<Diagnostic> = any::<lint::Linted>().unfinished;

    has!(openapi::Description: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Option<openapi::Description> = openapi::Description::of(any::<Value>());
    let _: Vec<Value> = any::<openapi::Description>().schema_objects();
    let _: &str = any::<openapi::Description>().dialect();

    has!(output::OutputPlugin: Clone, Debug, Plugin, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: output::OutputPlugin = output::OutputPlugin::new(any::<OutputFormat>());
    let _: output::Output = any::<output::OutputPlugin>().finish(any::<&Schema>(),
        any::<&Document>());

    has!(output::Output: Clone, Debug, Display, Send, Sync, Unpin);
    let _: bool = any::<&output::Output>().is_valid();
    let _: usize = record::MAX_STEPS;

    has!(record::Record: Clone, Debug, Default, Plugin, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: record::Record = record::Record::new(any::<Interest>());
    let _: Option<record::Step> = any::<&record::Record>().root(any::<&Schema>(),
        any::<&Document>());
    let _: Option<record::Step> = any::<&record::Record>().step(any::<usize>(), any::<&Schema>(),
        any::<&Document>());
    let _: usize = any::<&record::Record>().len();
    let _: bool = any::<&record::Record>().is_empty();
    let _: usize = any::<&record::Record>().omitted();

    has!(record::Step: Clone, Copy, Send, Sync, Unpin);
    let _: usize = any::<record::Step>().index();
    let _: usize = any::<record::Step>().end();
    let _: Option<SchemaKeyword> = any::<record::Step>().keyword();
    let _: Subschema = any::<record::Step>().schema();
    let _: Value = any::<record::Step>().instance();
    let _: bool = any::<record::Step>().is_valid();
    let _: bool = any::<record::Step>().is_consequence();
    let _: Option<record::Step> = any::<record::Step>().children().next();
    let _: Vec<record::Step> = any::<record::Step>().path();
    let _: Vec<(Value, Option<SchemaKeyword>)> = any::<record::Step>().evaluated_children();
    let _: Vec<Subschema> = any::<record::Step>().dynamic_scope();
    let _: Vec<trace::DynamicChoice> = any::<record::Step>().dynamic_choices();

    has!(retrieve::HttpRetriever: Clone, Default, Send, Sync, Unpin, retrieve::Retriever);
    let _: retrieve::HttpRetriever = retrieve::HttpRetriever::new();
    let _: retrieve::HttpRetriever = any::<retrieve::HttpRetriever>().with_cache(any::<PathBuf>());
    let _: retrieve::HttpRetriever
        = any::<retrieve::HttpRetriever>().with_host_filter(any::<fn(&str) -> bool>());
    let _: retrieve::HttpRetriever
        = any::<retrieve::HttpRetriever>().with_timeout(any::<Duration>());

    has!(retrieve::Request: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<retrieve::Request>().uri;
    let _: bool = any::<retrieve::Request>().offline;
    let _: retrieve::Request = retrieve::Request::new(any::<&str>());

    has!(retrieve::Retrieved: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: retrieve::Body = any::<retrieve::Retrieved>().body;
    let _: Option<String> = any::<retrieve::Retrieved>().final_uri;
    let _: Option<String> = any::<retrieve::Retrieved>().media_type;
    let _: bool = any::<retrieve::Retrieved>().is_cached;
    let _: retrieve::Retrieved = retrieve::Retrieved::new(any::<retrieve::Body>());

    has!(retrieve::Body: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _ = retrieve::Body::Bytes(any::<Vec<u8>>());
    let _ = retrieve::Body::Document(any::<Arc<Document>>());
    let _ = matches!(any(), retrieve::Body::Bytes(..) | retrieve::Body::Document(..));

    has!(retrieve::RetrieveError: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe, std::error::Error);
    let _ = retrieve::RetrieveError::HostNotAllowed(any::<String>());
    let _ = retrieve::RetrieveError::Failed(any::<String>());
    let _ = matches!(any(), retrieve::RetrieveError::NotFound
        | retrieve::RetrieveError::HostNotAllowed(..) | retrieve::RetrieveError::Failed(..));
    let _ = <retrieve::RetrieveError as From<std::io::Error>>::from(any());

    has!(retrieve::FileRetriever: Clone, Copy, Debug, Default, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe, retrieve::Retriever);

    has!(suggest::Suggestion: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<suggest::Suggestion>().description;
    let _: Json = any::<suggest::Suggestion>().instance;
    let _: bool = any::<suggest::Suggestion>().valid;
    let _: Place = any::<suggest::Suggestion>().place;

    has!(suggest::Unreached: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<suggest::Unreached>().description;
    let _: Place = any::<suggest::Unreached>().place;

    has!(suggest::Suggestions: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Vec<suggest::Suggestion> = any::<suggest::Suggestions>().cases;
    let _: Vec<suggest::Unreached> = any::<suggest::Suggestions>().unreached;
    let _: coverage::CoverageReport = any::<suggest::Suggestions>().coverage;

    has!(trace::Stride: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = trace::Stride::ToKeyword(any::<KeywordId>());
    let _ = matches!(any(), trace::Stride::Forward | trace::Stride::Back | trace::Stride::Over
        | trace::Stride::Out | trace::Stride::NextFailure | trace::Stride::ToKeyword(..));

    has!(trace::Trace: Clone, Debug, Send, Sync, Unpin);
    let _: Option<String> = any::<&trace::Trace>().why_not_evaluated(any::<Value>());
    let _: &Schema = any::<&trace::Trace>().schema();
    let _: &Arc<Document> = any::<&trace::Trace>().instance();
    let _: &record::Record = any::<&trace::Trace>().record();
    let _: Option<record::Step> = any::<&trace::Trace>().step(any::<usize>());
    let _: Option<record::Step> = any::<&trace::Trace>().go(any::<record::Step>(),
        any::<trace::Stride>());

    has!(trace::DynamicChoice: Clone, Copy, Send, Sync, Unpin);
    let _: SchemaKeyword = any::<trace::DynamicChoice>().keyword;
    let _: Subschema = any::<trace::DynamicChoice>().chosen;

    has!(upgrade::Upgraded: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Json = any::<upgrade::Upgraded>().schema;
    let _: Vec<Diagnostic> = any::<upgrade::Upgraded>().losses;
    let _: String = uri::from_path(any::<&Path>());
    let _: Option<PathBuf> = uri::to_path(any::<&str>());
    let _: String = uri::short_name(any::<&str>());
    let _: (&str, &str) = uri::split_fragment(any::<&str>());
    let _: String = uri::with_fragment(any::<&str>(), any::<&str>());
    let _: Cow<str> = uri::decode(any::<&str>());
    let _: Option<&str> = uri::scheme(any::<&str>());
    let _: Option<String> = uri::host(any::<&str>());
    let _: Option<String> = uri::normalize(any::<&str>());
    let _: Option<String> = uri::resolve(any::<&str>(), any::<&str>());
    let _: Option<String> = uri::relative(any::<&str>(), any::<&str>());

    has!(Checked: Clone, Debug, Default, Send, Sync, Unpin);
    let _: Vec<Diagnostic> = any::<Checked>().diagnostics;
    let _: Option<Schema> = any::<Checked>().schema;

    has!(Cause: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _ = Cause::Unavailable(any::<String>());
    let _ = Cause::HostNotAllowed(any::<String>());
    let _ = Cause::Lint(any::<lint::LintRule>());
    let _ = matches!(any(), Cause::Syntax | Cause::MetaSchema | Cause::Malformed | Cause::Dialect
        | Cause::Identifier | Cause::Unavailable(..) | Cause::HostNotAllowed(..)
        | Cause::Reference | Cause::Loop | Cause::Limit | Cause::Cancelled | Cause::SavedSchema
        | Cause::Lint(..));
    let _: &str = any::<&Cause>().name();

    has!(Diagnostic: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: Severity = any::<Diagnostic>().severity;
    let _: Cause = any::<Diagnostic>().cause;
    let _: String = any::<Diagnostic>().message;
    let _: Option<Box<Place>> = any::<Diagnostic>().place;
    let _: Diagnostic = Diagnostic::error(any::<Cause>(), any::<String>());
    let _: Diagnostic = Diagnostic::warning(any::<Cause>(), any::<String>());
    let _: Diagnostic = any::<Diagnostic>().at(any::<Place>());
    let _: bool = any::<&Diagnostic>().is_error();
    let _ = <Diagnostic as From<&lint::Lint>>::from(any());

    has!(Error: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe,
        std::error::Error);
    let _: &Cause = any::<&Error>().cause();
    let _: &[Diagnostic] = any::<&Error>().diagnostics();
    let _: Option<&str> = any::<&Error>().meta_output();
    let _ = <Error as From<Diagnostic>>::from(any());

    has!(Place: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: String = any::<Place>().uri;
    let _: document::Span = any::<Place>().span;
    let _: document::Position = any::<Place>().position;
    let _: String = any::<Place>().excerpt;
    let _: Range<usize> = any::<Place>().marked;
    let _: Place = Place::new(any::<&str>(), any::<&Document>(), any::<document::Span>());
    let _: Place = Place::in_text(any::<&str>(), any::<&str>(), any::<document::Span>());
    let _: Place = Place::at(any::<&str>(), any::<document::Position>());

    has!(Severity: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _ = matches!(any(), Severity::Warning | Severity::Error);

    has!(Engine: Clone, Debug, Default, Send, Sync, Unpin);
    let _: Result<bundle::Bundle, Error> = any::<&Engine>().bundle(any::<&str>(),
        any::<&bundle::BundleOptions>());
    let _: Checked = any::<&Engine>().check(any::<&str>());
    let _: Result<compare::Comparison, Error> = any::<&Engine>().compare(any::<&str>(),
        any::<Value>(), any::<&Cancel>());
    any::<&mut Engine>().add_keyword(any::<Own>());
    let _: Option<&keyword::Definition> = any::<&Engine>().keyword(any::<&str>());
    let _: Result<(), Error> = any::<&mut Engine>().define_vocabulary(any::<&str>(),
        any::<Vec<(&str, &str)>>());
    let _: Result<(), Error> = any::<&mut Engine>().define_dialect(any::<&str>(),
        any::<Vec<&str>>(), any::<dialect::UnknownKeywords>());
    let _: bool = any::<&mut Engine>().remove_dialect(any::<&str>());
    any::<&mut Engine>().add_format(any::<&str>(), any::<&str>(), any::<fn(Value) -> bool>());
    any::<&mut Engine>().remove_format(any::<&str>(), any::<&str>());
    let _: Vec<String> = any::<&Engine>().formats(any::<&dialect::Dialect>());
    let _: bool = any::<&Engine>().asserts_formats(any::<&dialect::Dialect>());
    any::<&mut Engine>().add_retriever(any::<&str>(), any::<Own>());
    any::<&mut Engine>().remove_retriever(any::<&str>());
    any::<&mut Engine>().add_media_type(any::<&str>(), any::<Own>());
    any::<&mut Engine>().remove_media_type(any::<&str>());
    let _: Result<Schema, Error> = any::<&Engine>().restore(any::<&str>());
    let _: Engine = Engine::new();
    let _: &Options = any::<&Engine>().options();
    let _: &mut Options = any::<&mut Engine>().options_mut();
    let _: Result<String, Error> = any::<&mut Engine>().register(any::<Arc<Document>>());
    let _: Result<String, Error> = any::<&mut Engine>().register_at(any::<&str>(),
        any::<Arc<Document>>());
    let _: Result<String, Error> = any::<&mut Engine>().register_in_dialect(any::<&str>(),
        any::<Arc<Document>>(), any::<&str>());
    let _: bool = any::<&mut Engine>().unregister(any::<&str>());
    let _: bool = any::<&Engine>().has(any::<&str>());
    let _: Option<&str> = any::<&Engine>().registered().next();
    any::<&mut Engine>().map(any::<&str>(), any::<PathBuf>());
    let _: Result<Arc<dialect::Dialect>, Error> = any::<&Engine>().dialect(any::<&str>());
    let _: Result<Schema, Error> = any::<&Engine>().compile(any::<&str>());
    let _: Result<Schema, Error> = any::<&Engine>().compile_document(any::<&str>(),
        any::<Arc<Document>>());
    let _: Result<upgrade::Upgraded, Error> = any::<&Engine>().upgrade(any::<&str>(),
        any::<&str>());

    has!(Cancel: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: Cancel = Cancel::new();
    any::<&Cancel>().cancel();
    let _: bool = any::<&Cancel>().is_cancelled();

    has!(Evaluation: Unpin);
    let _: Result<annotations::Annotated, Error> = any::<Evaluation>().annotate();
    let _: Result<explain::Explanation, Error> = any::<Evaluation>().explain();
    let _: Result<explain::Explanation, Error> = any::<Evaluation>().explain_all();
    let _: Evaluation = any::<Evaluation>().plugin(any::<&mut dyn Plugin>());
    let _: Evaluation = any::<Evaluation>().cancel(any::<&Cancel>());
    let _: Result<bool, Error> = any::<Evaluation>().run();
    let _: Result<output::Output, Error> = any::<Evaluation>().output(any::<OutputFormat>());

    has!(Interest: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), Interest::Everything | Interest::Failures | Interest::Successes);

    has!(Outcome: Clone, Copy, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: bool = any::<Outcome>().is_valid();
    let _: Option<document::ValueId> = any::<Outcome>().lost_to_failure().next();

    has!(keyword::Definition: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<&keyword::Definition>().id();
    let _: keyword::Role = any::<&keyword::Definition>().role();
    let _: keyword::Layout = any::<&keyword::Definition>().layout();
    let _: keyword::Target = any::<&keyword::Definition>().target();
    let _: Option<&str> = any::<&keyword::Definition>().help();

    has!(keyword::Layout: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), keyword::Layout::None | keyword::Layout::Schema
        | keyword::Layout::List | keyword::Layout::Map | keyword::Layout::SchemaOrList);
    let _: Option<Value> = any::<keyword::Layout>().schemas(any::<Value>()).next();

    has!(keyword::Role: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), keyword::Role::Assertion | keyword::Role::Applicator
        | keyword::Role::Combinator | keyword::Role::Annotation | keyword::Role::Structure);
    let _: bool = any::<keyword::Role>().judges();

    has!(keyword::Target: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), keyword::Target::Instance | keyword::Target::Children
        | keyword::Target::Nothing);

    has!(keyword::Compiler: Send, Sync, Unpin);
    let _: Value = any::<&keyword::Compiler>().schema();
    let _: &dialect::Dialect = any::<&keyword::Compiler>().dialect();
    let _: Option<Value> = any::<&keyword::Compiler>().neighbour(any::<&str>());
    let _: Result<SchemaId, keyword::KeywordError>
        = any::<&mut keyword::Compiler>().subschema(any::<Value>());
    let _: Result<Vec<SchemaId>, keyword::KeywordError>
        = any::<&mut keyword::Compiler>().subschemas(any::<Value>());
    let _: Result<SchemaId, keyword::KeywordError>
        = any::<&mut keyword::Compiler>().reference(any::<&str>());

    has!(keyword::KeywordError: Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: keyword::KeywordError = keyword::KeywordError::expected(any::<String>());
    let _: keyword::KeywordError = keyword::KeywordError::fatal(any::<String>());

    let _: bool = any::<&mut keyword::Context<M>>().apply(any::<SchemaId>(), any::<Value>());
    let _: bool = any::<&mut keyword::Context<M>>().apply_aside(any::<SchemaId>(), any::<Value>());
    let _: bool = any::<&mut keyword::Context<M>>().apply_to_child(any::<SchemaId>(),
        any::<Value>());
    any::<&mut keyword::Context<M>>().mark_evaluated(any::<Value>());
    let _: keyword::Evaluated = any::<&mut keyword::Context<M>>().evaluated(any::<Value>());
    let _: bool = any::<&mut keyword::Context<M>>().all(any::<Vec<T>>(),
        any::<fn(&mut keyword::Context<M>, T) -> bool>());
    let _: usize = any::<&mut keyword::Context<M>>().count(any::<Vec<T>>(), any::<usize>(),
        any::<fn(&mut keyword::Context<M>, T) -> bool>());
    any::<&mut keyword::Context<M>>().stop(any::<String>());

    has!(keyword::Evaluated: Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: bool = any::<&keyword::Evaluated>().contains(any::<Value>());

    has!(keyword::Site: Clone, Copy, Debug, Send, Sync, Unpin);
    let _: SchemaKeyword = any::<keyword::Site>().keyword;
    let _: Value = any::<keyword::Site>().instance;

    has!(keyword::Compiled: Send, Sync, Unpin);
    let _: keyword::Compiled = keyword::Compiled::rule(any::<Own>());
    let _: keyword::Compiled = keyword::Compiled::annotation();
    let _: keyword::Compiled = keyword::Compiled::nothing();

    has!(FormatAssertion: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync,
        Unpin, UnwindSafe, serde::Serialize);
    let _ = matches!(any(), FormatAssertion::Auto | FormatAssertion::On | FormatAssertion::Off);

    has!(Options: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _: String = any::<Options>().default_dialect;
    let _: Option<String> = any::<Options>().read_as;
    let _: FormatAssertion = any::<Options>().format_assertion;
    let _: bool = any::<Options>().meta_validation;
    let _: OutputFormat = any::<Options>().meta_output;
    let _: bool = any::<Options>().legacy_dependencies;
    let _: document::Strictness = any::<Options>().json;
    let _: document::Strictness = any::<Options>().media_types;
    let _: bool = any::<Options>().offline;
    let _: Reach = any::<Options>().reach;

    has!(OutputFormat: Clone, Copy, Debug, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), OutputFormat::Flag | OutputFormat::Basic | OutputFormat::Detailed
        | OutputFormat::Verbose);

    has!(Reach: Clone, Copy, Debug, Default, Eq, Hash, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe, serde::Serialize);
    let _ = matches!(any(), Reach::Entry | Reach::Definitions | Reach::Bundle | Reach::Documents);

    has!(KeywordId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _: usize = any::<KeywordId>().index();

    has!(Schema: Clone, Debug, Send, Sync, Unpin);
    let _: String = any::<&Schema>().save();
    let _: Result<bool, Error> = any::<&Schema>().is_valid(any::<Value>());
    let _: Evaluation = any::<&Schema>().evaluation(any::<Value>());
    let _: Subschema = any::<&Schema>().root();
    let _: Subschema = any::<&Schema>().subschema(any::<SchemaId>());
    let _: SchemaKeyword = any::<&Schema>().keyword(any::<KeywordId>());
    let _: Option<Subschema> = any::<&Schema>().subschemas().next();
    let _: Option<SchemaKeyword> = any::<&Schema>().keywords().next();
    let _: Option<Subschema> = any::<&Schema>().subschema_at(any::<Value>());
    let _: Option<&Source> = any::<&Schema>().sources().next();
    let _: &[Diagnostic] = any::<&Schema>().warnings();
    let _: Vec<Diagnostic> = any::<&Schema>().loops();
    let _: bool = any::<&Schema>().is_same(any::<&Schema>());
    let _: lint::Linted = any::<&Schema>().lint(any::<&Cancel>());
    let _: Result<suggest::Suggestions, Error> = any::<&Schema>().suggest(any::<&[Value]>(),
        any::<&Cancel>());
    let _: Result<trace::Trace, Error> = any::<&Schema>().trace(any::<Arc<Document>>(),
        any::<&Cancel>());

    has!(SchemaId: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send,
        Sync, Unpin, UnwindSafe);
    let _: usize = any::<SchemaId>().index();

    has!(SchemaKeyword: Clone, Copy, Debug, Send, Sync, Unpin);
    let _: KeywordId = any::<SchemaKeyword>().id();
    let _: Subschema = any::<SchemaKeyword>().schema();
    let _: &str = any::<SchemaKeyword>().name();
    let _: Value = any::<SchemaKeyword>().key();
    let _: Value = any::<SchemaKeyword>().value();
    let _: Option<&keyword::Definition> = any::<SchemaKeyword>().definition();
    let _: Cow<str> = any::<SchemaKeyword>().uri();
    let _: String = any::<SchemaKeyword>().location();
    let _: Place = any::<SchemaKeyword>().place();
    let _: keyword::Role = any::<SchemaKeyword>().role();
    let _: keyword::Target = any::<SchemaKeyword>().target();
    let _: Option<Subschema> = any::<SchemaKeyword>().subschemas().next();
    let _: Option<Subschema> = any::<SchemaKeyword>().reference();
    let _: bool = any::<SchemaKeyword>().annotates(any::<Value>());
    let _: Option<Json> = any::<SchemaKeyword>().annotation(any::<Value>());
    let _: String = any::<SchemaKeyword>().message(any::<Value>());
    let _: Subschema = any::<SchemaKeyword>().subschema(any::<SchemaId>());

    has!(Subschema: Clone, Copy, Debug, Send, Sync, Unpin);
    let _: Json = any::<Subschema>().extract(any::<&bundle::ExtractOptions>());
    let _: Vec<Subschema> = any::<Subschema>().describing(any::<Value>());
    let _: SchemaId = any::<Subschema>().id();
    let _: Value = any::<Subschema>().value();
    let _: String = any::<Subschema>().location();
    let _: &str = any::<Subschema>().base_uri();
    let _: &Source = any::<Subschema>().source();
    let _: Place = any::<Subschema>().place();
    let _: &dialect::Dialect = any::<Subschema>().dialect();
    let _: DialectReason = any::<Subschema>().dialect_reason();
    let _: Option<SchemaKeyword> = any::<Subschema>().keywords().next();
    let _: Option<SchemaKeyword> = any::<Subschema>().keyword(any::<&str>());
    let _: Option<SchemaKeyword> = any::<Subschema>().holder();
    let _: Result<bool, Error> = any::<Subschema>().is_valid(any::<Value>());
    let _: Evaluation = any::<Subschema>().evaluation(any::<Value>());
    let _: Vec<Subschema> = any::<Subschema>().in_place();
    let _: Vec<Subschema> = any::<Subschema>().conjuncts();
    let _: Option<String> = any::<Subschema>().label();
    let _: bool = any::<Subschema>().is_false();

    has!(DialectReason: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
        UnwindSafe);
    let _ = matches!(any(), DialectReason::Declared | DialectReason::OpenApi
        | DialectReason::Supplied | DialectReason::Default | DialectReason::Forced);

    has!(Origin: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe,
        serde::Serialize);
    let _ = matches!(any(), Origin::BuiltIn | Origin::Registered | Origin::File | Origin::Mapped
        | Origin::Neighbour | Origin::Fetched | Origin::Cached | Origin::External);

    has!(Source: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
    let _: &str = any::<&Source>().uri();
    let _: &str = any::<&Source>().location();
    let _: Origin = any::<&Source>().origin();
    let _: &Arc<Document> = any::<&Source>().document();
    let _: Place = any::<&Source>().place(any::<document::Span>());
}
