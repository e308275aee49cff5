//! What a script may use, and how much.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use rhai::debugger::{DebuggerCommand, DebuggerEvent};
use rhai::packages::{
    BasicArrayPackage, BasicMapPackage, BasicMathPackage, BitFieldPackage, CorePackage,
    LogicPackage, MoreStringPackage, Package,
};
use rhai::{AST, Dynamic, EvalAltResult, Module, ParseError, Position, Scope, Shared};

use super::values::{self, Size};
use super::{Code, faults};
use crate::diagnostic::Diagnostic;
use crate::document::Value;

const CALL_DEPTH: usize = 48;
const EXPRESSION_DEPTH: usize = 64;
const VARIABLES: usize = 256;
const MOST_OPERATIONS: usize = 5_000_000;
/// Each operation can nest a value one level deeper, and Rhai frees values by recursion.
const STACK_PER_OPERATION: usize = 128;
const STACK_FOR_CALLS: usize = 8 << 20;

/// The standard library without its clock. Files and modules need a resolver, and none is set.
static LIBRARY: LazyLock<[Shared<Module>; 8]> = LazyLock::new(|| {
    let refusal = || Err::<(), _>(Box::<EvalAltResult>::from("a script cannot sleep"));
    let mut overrides = Module::new();
    overrides.set_native_fn("sleep", move |_: rhai::INT| refusal());
    overrides.set_native_fn("sleep", move |_: rhai::FLOAT| refusal());
    [
        CorePackage::new().as_shared_module(),
        BitFieldPackage::new().as_shared_module(),
        LogicPackage::new().as_shared_module(),
        BasicMathPackage::new().as_shared_module(),
        BasicArrayPackage::new().as_shared_module(),
        BasicMapPackage::new().as_shared_module(),
        MoreStringPackage::new().as_shared_module(),
        overrides.into(),
    ]
});

/// For one call. They grow with its arguments, so that a script can always walk those.
pub(super) struct Limits {
    pub(super) operations: usize,
    pub(super) bytes: usize,
    pub(super) entries: usize,
}

impl Limits {
    fn for_arguments(size: Size) -> Self {
        Self {
            operations: (100_000 + 200 * size.values + 20 * size.bytes).min(MOST_OPERATIONS),
            bytes: (16 << 10) + 4 * size.bytes,
            entries: 2_000 + 4 * (size.values + size.bytes),
        }
    }

    fn engine(&self) -> rhai::Engine {
        let mut engine = rhai::Engine::new_raw();
        for module in LIBRARY.iter() {
            engine.register_global_module(module.clone());
        }
        engine
            .disable_symbol("eval")
            .disable_symbol("import")
            .set_max_modules(0)
            .set_max_call_levels(CALL_DEPTH)
            .set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH)
            .set_max_variables(VARIABLES)
            .set_max_operations(self.operations as u64)
            .set_max_string_size(self.bytes)
            .set_max_array_size(self.entries)
            .set_max_map_size(self.entries);
        engine
    }
}

pub(super) fn compile(text: &str) -> Result<AST, ParseError> {
    let engine = Limits::for_arguments(Size::default()).engine();
    stacker::grow(STACK_FOR_CALLS, || engine.compile(text))
}

impl Code {
    pub(super) fn defines(&self, name: &str, parameters: usize) -> bool {
        self.tree
            .iter_functions()
            .any(|it| it.name == name && it.params.len() == parameters)
    }

    fn run(
        &self,
        engine: &rhai::Engine,
        function: &str,
        arguments: &[Value<'_>],
    ) -> Result<Dynamic, Box<EvalAltResult>> {
        let arguments: Vec<Dynamic> = arguments.iter().map(|it| values::to_script(*it)).collect();
        engine.call_fn(&mut Scope::new(), &self.tree, function, arguments)
    }

    /// Rhai does not say where it met a limit, so the call is made again, and watched.
    fn last_position(
        &self,
        mut engine: rhai::Engine,
        function: &str,
        arguments: &[Value<'_>],
    ) -> Position {
        let (sender, receiver) = std::sync::mpsc::channel();
        #[expect(
            deprecated,
            reason = "this is how Rhai marks an interface that may change"
        )]
        engine.register_debugger(
            |_, debugger| debugger,
            move |_, event, _, _, position| {
                if matches!(event, DebuggerEvent::Start | DebuggerEvent::Step)
                    && !position.is_none()
                {
                    let _ = sender.send(position);
                }
                Ok(DebuggerCommand::StepInto)
            },
        );
        let _ = self.run(&engine, function, arguments);
        receiver.try_iter().last().unwrap_or_default()
    }

    /// `read` takes the result, or says what it should have been.
    pub(super) fn call<T>(
        &self,
        function: &str,
        arguments: &[Value<'_>],
        read: impl FnOnce(&Dynamic) -> Result<T, &'static str>,
    ) -> Result<T, Diagnostic> {
        let limits = Limits::for_arguments(Size::of(arguments));
        let run = || {
            let result = self
                .run(&limits.engine(), function, arguments)
                .map_err(|mut error| {
                    if error.unwrap_inner().position().is_none() {
                        error.set_position(self.last_position(
                            limits.engine(),
                            function,
                            arguments,
                        ));
                    }
                    faults::of_run(self, function, &error, &limits)
                })?;
            read(&result).map_err(|wanted| faults::of_result(self, function, &result, wanted))
        };
        let stack = STACK_FOR_CALLS + STACK_PER_OPERATION * limits.operations;
        let guarded = || catch_unwind(AssertUnwindSafe(run));
        stacker::grow(stack, guarded).unwrap_or_else(|_| {
            Err(faults::in_function(
                self,
                function,
                "the interpreter failed on this script",
            ))
        })
    }
}
