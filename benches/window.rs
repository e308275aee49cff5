//! The cost of a frame while typing, against egui's `TextEdit`, and the time from a keystroke to
//! its result.
//!
//! `cargo bench --bench window [-- LARGE]`. Frames are those of the whole workbench, tessellated
//! but not painted.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, RawInput, Rect, Ui, vec2};
use schemascope::{Launch, Workbench};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const KEYSTROKES: usize = 200;

fn frame(context: &Context, events: Vec<Event>, show: impl FnMut(&mut Ui)) -> Duration {
    let started = Instant::now();
    let input = RawInput {
        screen_rect: Some(Rect::from_min_size(Default::default(), vec2(1440.0, 860.0))),
        events,
        ..RawInput::default()
    };
    let mut output = context.run_ui(input, show);
    output.textures_delta.clear();
    std::hint::black_box(context.tessellate(output.shapes, output.pixels_per_point));
    started.elapsed()
}

fn press(key: Key, modifiers: Modifiers) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

/// Digits and deletions in turn, which keep the text as large as it was.
fn keystroke(number: usize) -> Event {
    if number % 8 < 4 {
        Event::Text((number % 10).to_string())
    } else {
        press(Key::Backspace, Modifiers::NONE)
    }
}

/// The median and the 99th percentile, in milliseconds.
fn percentiles(mut times: Vec<Duration>) -> [f64; 2] {
    times.sort();
    [50, 99].map(|percent| times[(times.len() * percent).div_ceil(100) - 1].as_secs_f64() * 1000.0)
}

struct Driver {
    context: Context,
    workbench: Workbench,
    _home: tempfile::TempDir,
}

impl Driver {
    /// Puts the caret inside the first string value past the middle of one of the two files.
    fn new(paths: [&Path; 2], edited: usize, before: &str) -> Self {
        let (context, home, mut launch) = (
            Context::default(),
            tempfile::tempdir().unwrap(),
            Launch::default(),
        );
        launch.paths = paths.map(Path::to_owned).into();
        launch.home = Some(home.path().to_owned());
        let mut driver = Self {
            workbench: Workbench::new(&context, launch),
            context,
            _home: home,
        };
        let text = std::fs::read_to_string(paths[edited]).unwrap();
        let middle = text.floor_char_boundary(text.len() / 2);
        let offset =
            middle + text[middle..].find(before).expect("a string to type in") + before.len();
        let position = schemascope::engine::document::Position::of(&text, offset);
        let keys =
            [[Key::Num1, Key::Num2][edited], Key::G].map(|key| press(key, Modifiers::COMMAND));
        for event in [Event::PointerGone].into_iter().chain(keys).chain([
            Event::Text(position.to_string()),
            press(Key::Enter, Modifiers::NONE),
        ]) {
            driver.send(event);
        }
        driver
    }

    fn frame(&mut self, events: Vec<Event>) -> Duration {
        frame(&self.context, events, |ui| self.workbench.show(ui))
    }

    fn wait_for(&mut self, is_done: fn(&Workbench) -> bool) {
        while !is_done(&self.workbench) {
            std::thread::sleep(Duration::from_micros(100));
            self.frame(Vec::new());
        }
    }

    /// The median frame while the map is dragged about by keys.
    fn move_the_map(mut self) -> f64 {
        let open = [
            press(Key::F1, Modifiers::NONE),
            Event::Text("Show map".to_owned()),
            press(Key::Enter, Modifiers::NONE),
            press(Key::Num3, Modifiers::COMMAND),
        ];
        for event in open {
            self.send(event);
        }
        let keys = [
            Key::ArrowDown,
            Key::ArrowLeft,
            Key::ArrowUp,
            Key::ArrowRight,
        ];
        let frames = (0..KEYSTROKES)
            .map(|number| self.frame(vec![press(keys[number % 4], Modifiers::SHIFT)]));
        let [median, _] = percentiles(frames.collect());
        let focused = self.context.memory(|memory| memory.focused());
        assert_eq!(
            focused,
            Some(egui::Id::unique("Map")),
            "the map did not take the keys"
        );
        median
    }

    fn send(&mut self, event: Event) {
        self.frame(vec![event]);
        for _ in 0..3 {
            self.wait_for(Workbench::is_idle);
            self.frame(Vec::new());
        }
    }

    /// The frames that take a keystroke, and the times until a frame has its verdict.
    fn type_keys(mut self) -> ([f64; 2], [f64; 2]) {
        let measure = |number| {
            let started = Instant::now();
            let frame = self.frame(vec![keystroke(number)]);
            assert!(!self.workbench.is_idle(), "the keystroke changed nothing");
            self.wait_for(Workbench::has_current_verdict);
            assert!(
                self.workbench.title().contains("valid"),
                "there is no verdict: {}",
                self.workbench.title()
            );
            (frame, started.elapsed())
        };
        let (frames, results) = (0..KEYSTROKES).map(measure).unzip();
        (percentiles(frames), percentiles(results))
    }
}

/// The median frame of egui's own editor, with no colouring.
fn text_edit(path: &Path) -> f64 {
    let (context, mut text) = (Context::default(), std::fs::read_to_string(path).unwrap());
    let length = text.len();
    let mut show = |ui: &mut Ui| {
        egui::ScrollArea::both().show(ui, |ui| {
            ui.add(
                egui::TextEdit::multiline(&mut text)
                    .code_editor()
                    .desired_width(f32::INFINITY),
            )
            .request_focus()
        });
    };
    for _ in 0..2 {
        frame(&context, Vec::new(), &mut show);
    }
    let median = percentiles(
        (0..12)
            .map(|number| {
                frame(
                    &context,
                    vec![Event::Text((number % 10).to_string())],
                    &mut show,
                )
            })
            .collect(),
    )[0];
    assert_eq!(text.len(), length + 12, "TextEdit did not take the keys");
    median
}

/// Orders for the example's schema, of about this many bytes.
fn orders(folder: &Path, size: usize) -> PathBuf {
    let line = |number: usize| {
        format!(
            "    {{ \"sku\": \"TEA-{number:05}\", \"quantity\": {} }}",
            number % 50
        )
    };
    let lines = (0..size / 43).map(line).collect::<Vec<_>>().join(",\n");
    let path = folder.join(format!("order-{size}.json"));
    std::fs::write(
        &path,
        format!("{{\n  \"id\": \"ORD-1\",\n  \"lines\": [\n{lines}\n  ]\n}}\n"),
    )
    .unwrap();
    path
}

/// An order on each line, of which every twentieth is invalid.
fn log(folder: &Path, lines: usize) -> PathBuf {
    let line = |number: usize| {
        let item = format!(
            "{{\"sku\": \"TEA-{number:05}\", \"quantity\": {}}}",
            number % 20
        );
        let payment = r#"{"kind": "bank", "iban": "XX00 0000 0000"}"#;
        format!("{{\"id\": \"ORD-{number}\", \"lines\": [{item}], \"payment\": {payment}}}\n")
    };
    let path = folder.join("orders.jsonl");
    std::fs::write(&path, (0..lines).map(line).collect::<String>()).unwrap();
    path
}

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let large = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with("--"))
        .map_or(root.join("../shared/data/large"), PathBuf::from);
    let (scratch, example) = (
        tempfile::tempdir().unwrap(),
        root.join("assets/example/order.schema.json"),
    );
    let cases = [
        (
            "10 KB instance",
            [example.clone(), orders(scratch.path(), 10_000)],
            1,
            "\"sku\": \"",
        ),
        (
            "100 KB instance",
            [example.clone(), orders(scratch.path(), 100_000)],
            1,
            "\"sku\": \"",
        ),
        (
            "fhir.schema.json",
            [
                large.join("fhir.schema.json"),
                large.join("patient-example-d.json"),
            ],
            0,
            "\"description\": \"",
        ),
        (
            "kubernetes.json",
            [large.join("swagger.json"), large.join("kubernetes.json")],
            1,
            "\"description\":\"",
        ),
        (
            "50,000 lines",
            [example, log(scratch.path(), 50_000)],
            1,
            "\"sku\": \"",
        ),
    ];
    println!(
        "{:<18}{:>10}{:>12}{:>12}{:>14}{:>26}",
        "typing in", "frame", "of 10 KB's", "TextEdit", "of TextEdit's", "to result: median, 99th"
    );
    let mut smallest = None;
    for (name, paths, edited, before) in &cases {
        let ([frame, _], [median, worst]) =
            Driver::new([&paths[0], &paths[1]], *edited, before).type_keys();
        let (small, theirs) = (*smallest.get_or_insert(frame), text_edit(&paths[*edited]));
        println!(
            "{name:<18}{frame:>7.2} ms{:>11.2}x{theirs:>9.1} ms{:>13.3}x{median:>13.1} \
             ms{worst:>7.1} ms",
            frame / small,
            frame / theirs
        );
    }

    let small = [
        root.join("assets/example/order.schema.json"),
        root.join("assets/example/order.json"),
    ];
    let on_example = Driver::new([&small[0], &small[1]], 1, "\": \"").move_the_map();
    let [fhir, patient] = &cases[2].1;
    let on_fhir = Driver::new([fhir, patient], 1, "\": \"").move_the_map();
    println!(
        "\nA frame with the map: {on_example:.2} ms on the example, {on_fhir:.2} ms on \
         FHIR, {:.2}x",
        on_fhir / on_example
    );
}
