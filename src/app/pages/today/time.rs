//! What time it is: by the computer's clock, or as the planner sets it.

use std::time::Duration;

use egui::{RichText, Ui};

use crate::app::state::scene::Scene;
use crate::app::state::today::{Standing, TodayEvent};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, strong};
use crate::problem::calendar::HORIZON;

pub(super) fn show(ui: &mut Ui, standing: &Standing, scene: &mut Scene) {
    let (plant, today) = (&scene.content.plant, &scene.session.today);
    let clock = plant.clock();
    let (by_hand, by_the_clock) = (today.by_hand(plant), today.by_the_clock(plant));
    let shown = by_hand.unwrap_or_else(|| today.now(plant));
    let mut time = shown;
    strong(ui, "It is now");
    widgets::moment_field(ui, "Now", &clock, &mut time);
    if time != shown {
        scene.send(TodayEvent::SetTime(Some(time.min(HORIZON + clock.plan_start()))));
    }
    if by_the_clock.is_some() {
        ui.request_repaint_after(Duration::from_secs(60 - today.computer.second() as u64));
    }

    let computer = plant.time_by(&today.computer).filter(|&time| (1..HORIZON + clock.plan_start()).contains(&time));
    if by_the_clock.is_none()
        && let Ok(checklist) = &standing.checklist
        && let Some(morning) = checklist.next_morning()
    {
        let time = morning + clock.shift_from(checklist.clock());
        let button = ui.button("Next morning").on_hover_text(clock.show(time));
        scene.send_if(&button, TodayEvent::SetTime(Some(time)));
    }
    if by_the_clock.is_some() && by_hand.is_some() {
        scene.send_if(&ui.button("Follow the clock"), TodayEvent::SetTime(None));
    } else if by_the_clock.is_none() && computer.is_some() && !today.is_sample {
        scene.send_if(&ui.button("Go to today"), TodayEvent::SetTime(computer));
    }
    let (remark, colour) = match (by_hand, by_the_clock) {
        (Some(..0), _) => (format!("Work is recorded until {}, so that counts", clock.show(0)), palette(ui).warning),
        (Some(_), Some(_)) => ("Set by hand".to_owned(), palette(ui).warning),
        (None, Some(0)) if plant.time_by(&today.computer) < Some(0) => {
            ("The plan starts then".to_owned(), palette(ui).muted)
        }
        (None, Some(_)) => ("By the computer's clock".to_owned(), palette(ui).muted),
        (_, None) if clock.is_dated() => {
            ("This plan is not for today, so you set the time".to_owned(), palette(ui).muted)
        }
        (_, None) => ("From the plan's start".to_owned(), palette(ui).muted),
    };
    widgets::truncated(ui, RichText::new(remark).color(colour));
    ui.take_available_width();
}
