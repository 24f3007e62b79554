//! Times how long frames take to build, from input to tessellated meshes, while a planner works on a plant.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, PointerButton, RawInput, Rect, pos2, vec2};

use super::app::App;
use crate::app::state::command::Command;
use crate::app::state::files::{Leave, Purpose};
use crate::app::state::message::Message;
use crate::app::state::page::Page;
use crate::app::state::preferences::{Preference, Preferences};
use crate::app::state::today::{Paperwork, TodayEvent, View};
use crate::chart::colours::ColourBy;
use crate::files::Hints;
use crate::plant::clock::DAY;
use crate::plant::finding::Place;
use crate::plant::schema::TableId;
use crate::whatif::training::DEFAULT_MARGIN;

const FRAMES: usize = 120;
const FRAME_RATE: Duration = Duration::from_micros(16_667);

struct Stage {
    app: App,
    started: Instant,
    times: Vec<(&'static str, Vec<Duration>)>,
}

impl Stage {
    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let ctx = self.app.ctx.clone();
        let time = Some(self.started.elapsed().as_secs_f64());
        let begun = Instant::now();
        let input = RawInput {
            events,
            time,
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1920.0, 1080.0))),
            ..RawInput::default()
        };
        let mut output = ctx.run_ui(input, |ui| {
            self.app.keep_up();
            self.app.frame(ui);
        });
        std::hint::black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.textures_delta.clear();
        let took = begun.elapsed();
        std::thread::sleep(FRAME_RATE.saturating_sub(took));
        took
    }

    /// Sends a message, and times the frames from then on, with `events` for each.
    fn scene(&mut self, name: &'static str, message: impl Into<Message>, events: impl Fn(usize) -> Vec<Event>) {
        let begun = Instant::now();
        self.app.apply(message.into());
        let mut times = vec![begun.elapsed()];
        for frame in 0..FRAMES {
            while self.app.is_waiting_for_checklist() {
                times.push(self.frame(Vec::new()));
            }
            times.push(self.frame(events(frame)));
        }
        self.times.push((name, times));
    }

    /// Sends a message, and times the wait until its work is done, and the frames meanwhile.
    fn wait(&mut self, names: [&'static str; 2], message: impl Into<Message>) {
        let begun = Instant::now();
        self.app.apply(message.into());
        let mut times = vec![begun.elapsed()];
        while !self.app.tasks.is_idle() {
            times.push(self.frame(Vec::new()));
        }
        times.push(self.frame(Vec::new()));
        self.times.extend([(names[0], vec![begun.elapsed()]), (names[1], times)]);
    }

    fn settle(&mut self) {
        while !self.app.tasks.is_idle() {
            self.frame(Vec::new());
        }
    }
}

fn key(key: Key, modifiers: Modifiers) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

fn wheel(delta: egui::Vec2, modifiers: Modifiers) -> Vec<Event> {
    let unit = egui::MouseWheelUnit::Point;
    let phase = egui::TouchPhase::Move;
    let source = egui::MouseWheelSource::Unknown;
    vec![Event::PointerMoved(pos2(800.0, 500.0)), Event::MouseWheel { unit, delta, phase, source, modifiers }]
}

fn drag(frame: usize) -> Vec<Event> {
    let pos = pos2(1_400.0 + 3.0 * frame as f32, 480.0);
    let button = (frame == 1 || frame + 1 == FRAMES).then_some(Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed: frame == 1,
        modifiers: Modifiers::NONE,
    });
    [Event::PointerMoved(pos)].into_iter().chain(button).collect()
}

/// Publishes, goes through the next day's checklist, and updates the plan.
fn run_a_day(stage: &mut Stage) {
    stage.app.apply(TodayEvent::HandOut(Paperwork::None).into());
    stage.app.apply(TodayEvent::SetTime(Some(DAY)).into());
    stage.scene("answer the checklist", TodayEvent::Show(View::Checklist), |frame| match frame % 12 {
        3 | 6 => vec![Event::Text("d".to_owned())],
        9 => vec![Event::Text("n".to_owned())],
        _ => Vec::new(),
    });
    let begun = Instant::now();
    stage.app.apply(TodayEvent::UpdatePlan.into());
    while stage.app.session.job.is_some() && stage.app.session.document.content.is_out_of_date() {
        stage.frame(Vec::new());
    }
    stage.frame(Vec::new());
    stage.times.push(("(wait for the first repair)", vec![begun.elapsed()]));
    stage.settle();
    stage.times.push(("(wait for the update)", vec![begun.elapsed()]));
    stage.scene("scroll the history", TodayEvent::Show(View::History), |_| wheel(vec2(0.0, -240.0), Modifiers::NONE));
}

/// Each scene's name and the time of each of its frames, at 1920 × 1080. `scratch` is a folder to save into.
pub fn frame_times(plant: &Path, scratch: &Path) -> Vec<(&'static str, Vec<Duration>)> {
    let mut app = App::new(&Context::default(), Preferences::default(), Some(scratch));
    app.apply(Message::LeaveNow(Leave::Open(plant.to_owned(), Hints::default())));
    let mut stage = Stage { app, started: Instant::now(), times: Vec::new() };
    // Once to open the plant, and once to check it.
    for _ in 0..2 {
        stage.frame(Vec::new());
        stage.settle();
    }
    let table = |id| Message::GoTo(Place::table(id));
    let scroll = |_| wheel(vec2(-8.0, -240.0), Modifiers::NONE);
    stage.scene("scroll the equipment", table(TableId::Equipment), scroll);
    stage.scene("scroll the routes", table(TableId::Routes), scroll);
    stage.scene("scroll the times", table(TableId::Times), scroll);
    stage.scene("type times and undo them", table(TableId::Times), |frame| match frame % 12 {
        0 if frame == 0 => vec![key(Key::ArrowRight, Modifiers::NONE)],
        3 => vec![Event::Text("7".to_owned())],
        6 => vec![key(Key::Enter, Modifiers::NONE)],
        9 => vec![key(Key::Z, Modifiers::COMMAND)],
        _ => Vec::new(),
    });
    stage.app.apply(table(TableId::Orders));
    stage.scene("search for an order", Command::Find, |frame| {
        if frame % 40 == 5 { vec![Event::Text("1".to_owned())] } else { Vec::new() }
    });
    stage.scene("turn the front during a search", Command::Run, drag);
    stage.scene("scroll the times during a search", table(TableId::Times), scroll);
    stage.settle();
    stage.scene("turn the front", Command::Show(Page::Schedule), drag);
    let spots = stage.app.pages.schedule.front.scatter.spots.clone();
    stage.scene("point at one schedule after another", Command::Show(Page::Schedule), |frame| {
        vec![Event::PointerMoved(spots[frame % spots.len()])]
    });
    stage.scene("step through the schedules", Command::Show(Page::Schedule), |frame| {
        vec![key(if frame % 20 < 10 { Key::ArrowRight } else { Key::ArrowLeft }, Modifiers::NONE)]
    });
    stage.settle();
    stage.scene("colour the charts by order", Preference::ColourBy(ColourBy::Order), |frame| {
        vec![Event::PointerMoved(spots[frame % spots.len()])]
    });
    stage.scene("find in the charts", Command::Find, |frame| match frame % 20 {
        5 => vec![Event::Text("1".to_owned())],
        15 => vec![key(Key::Backspace, Modifiers::NONE)],
        _ => Vec::new(),
    });
    stage.scene("preview the print", Command::Export, |_| Vec::new());
    stage.app.close_dialog();
    stage.scene("hover over the charts", Command::Show(Page::Schedule), |frame| {
        vec![Event::PointerMoved(pos2(200.0 + 7.0 * frame as f32, 800.0))]
    });
    stage.scene("zoom the charts", Command::Show(Page::Schedule), |_| wheel(vec2(0.0, 6.0), Modifiers::COMMAND));
    stage.wait(["(wait for a second run)", "run again"], Command::Run);
    stage.app.apply(Command::Show(Page::Advice).into());
    stage.wait(["(wait for advice)", "get advice"], Message::Advise(DEFAULT_MARGIN));
    stage.app.apply(Message::NewScenario);
    stage.app.apply(Message::EditScenario(None));
    stage.frame(Vec::new());
    stage.settle();
    stage.wait(["(wait for a comparison)", "compare"], Message::Compare(0));
    run_a_day(&mut stage);
    stage.wait(["(wait for the file)", "save"], Message::Chosen(Purpose::SaveAs(None), scratch.join("plant.ron")));
    stage.times
}
