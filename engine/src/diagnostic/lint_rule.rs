//! The lint rules, with their names.

macro_rules! rules {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// A kind of mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum LintRule {
            $(#[doc = $summary] $variant,)*
        }

        impl LintRule {
            /// Every rule.
            pub const ALL: &[LintRule] = &[$(Self::$variant,)*];

            /// A stable name, such as `misspelled-keyword`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What the rule finds, in one line.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

rules! {
    MisspelledKeyword "misspelled-keyword" "An unknown keyword that is nearly a known one",
    IgnoredKeyword "ignored-keyword"
        "A keyword of another dialect, which this one ignores or has renamed",
    RefSiblings "ref-siblings" "Keywords that have no effect because they stand beside $ref",
    MisplacedKeyword "misplaced-keyword"
        "A keyword that is inside properties rather than beside it",
    LoneKeyword "lone-keyword"
        "A keyword that has no effect without another, such as then without if",
    InapplicableKeyword "inapplicable-keyword" "A keyword that cannot apply to the declared type",
    ContradictoryBounds "contradictory-bounds"
        "A lower and an upper limit with nothing between them",
    ImpossibleRequired "impossible-required" "A required property that the schema also forbids",
    ClosedAllOf "closed-all-of"
        "An additionalProperties of false that forbids what another part of an allOf declares",
    InvalidDefault "invalid-default" "A default that fails its own schema",
    InvalidExample "invalid-example" "An example that fails its own schema",
    EnumTypeMismatch "enum-type-mismatch"
        "A value in enum or const that the declared type excludes",
    UnusedDefinition "unused-definition" "A definition that the schema never uses",
    NonUnicodePattern "non-unicode-pattern" "A pattern that is not valid under the Unicode flag",
    UnknownFormat "unknown-format" "A format that the dialect does not define",
    IneffectiveNullable "ineffective-nullable"
        "A nullable of OpenAPI 3.0 that does not let null through, or has no type to act on",
    UndeclaredScope "undeclared-scope" "An OAuth scope that its security scheme does not list",
    ServerVariable "server-variable"
        "A variable of a server's URL that is not defined, or whose default is not among \
         its values",
    Unsatisfiable "unsatisfiable" "A schema that no value passes",
    OverlappingOneOf "overlapping-one-of"
        "A value for one branch of a oneOf that another matches too, so that it fails",
    DeadBranch "dead-branch" "An alternative, a then or an else that can never be taken",
}

impl LintRule {
    /// The rule with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}
