use egui::{Event, Key, Modifiers};

use egui_kittest::kittest::Queryable;

use super::window::Window;
use crate::app::state::sheet::Cell;
use crate::plant::schema::TableId;

const CTRL: Modifiers = Modifiers::COMMAND;

#[test]
fn a_shop_is_entered_by_keyboard_alone() {
    let mut window = Window::new();
    window.press(CTRL, Key::N);
    window.press(CTRL, Key::M);
    window.type_keys("Saw, Lathe, Mill\n");
    window.type_keys("Cut\t \nTurn\t\t \nFace\t\t \t \n");
    window.press(CTRL, Key::PageDown);
    window.press(CTRL, Key::K);
    window.type_keys("Ana, Ben, Cy\n");
    window.type_keys("\t5\t6\n\t\t1:30\t80\n\t7,5\n");
    window.press(CTRL, Key::PageDown);
    window.type_keys("Shaft\t\tcu\nTurn\n\nDisc\t\tf\n");
    window.press(CTRL, Key::PageDown);
    window.type_keys("A\ts\t2\nB\td\nC\ts\nD\td\t4\nE\ts\n");
    assert_eq!(window.rows(TableId::Equipment), ["Cut|Saw", "Turn|Lathe", "Face|Lathe, Mill"]);
    assert_eq!(window.rows(TableId::Times), ["Cut||5|6", "Turn|||90|80", "Face||7.5"]);
    assert_eq!(window.rows(TableId::Routes), ["Shaft|10|Cut", "Shaft|20|Turn", "Disc|10|Face"]);
    window.press(Modifiers::NONE, Key::F5);
    assert_eq!(window.session().document.content.result.as_ref().unwrap().outcome.problem.ops.len(), 8);
}

#[test]
fn a_key_in_every_frame_stays_in_the_grid() {
    let mut window = Window::new();
    window.press(CTRL, Key::N);
    window.press(CTRL, Key::PageDown);
    window.press(CTRL, Key::K);
    window.type_keys("Ana, Ben\n");
    for typed in "Cut\t5\t6\nTurn\t\t7\n".chars() {
        let stroke = |key| {
            [true, false].map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            })
        };
        let events = match typed {
            '\t' => stroke(Key::Tab).into(),
            '\n' => stroke(Key::Enter).into(),
            _ => vec![Event::Text(typed.into())],
        };
        window.harness.input_mut().events.extend(events);
        window.harness.step();
    }
    assert_eq!(window.rows(TableId::Times), ["Cut||5|6", "Turn|||7"]);
}

#[test]
fn a_problem_is_listed_blocks_run_and_leads_to_its_cell() {
    let mut window = Window::with_sample(1);
    window.click("Times");
    window.click_cell(4, 3);
    window.press(Modifiers::SHIFT, Key::ArrowRight);
    window.press(Modifiers::NONE, Key::Delete);
    window.click("Orders");
    window.click("Run");
    assert!(window.shows("This cannot be planned yet"));
    window.click("Nobody can do Mount");
    assert_eq!(window.app().pages.plant.cursor(), (TableId::Times, Cell { row: 4, column: 2 }));
    window.press(CTRL, Key::Z);
    assert!(!window.shows("Nobody can do") && !window.session().document.is_dirty());
    window.press(CTRL | Modifiers::SHIFT, Key::Z);
    assert!(window.shows("Nobody can do Mount"));
}

#[test]
fn typing_over_a_name_renames_it_everywhere_and_a_command_enters_it_first() {
    let mut window = Window::with_sample(1);
    window.type_keys("Plot");
    window.click("Routes");
    assert!(
        window.rows(TableId::Routes)[0].starts_with("Banner|10|Plot|")
            && window.rows(TableId::Times)[0].starts_with("Plot|")
    );
}

#[test]
fn a_pasted_block_may_have_the_heading_of_the_screen_or_of_the_files() {
    for heading in ["Priority", "Weight"] {
        let block = format!("Order\tProduct\t{heading}\nX\tSign\t3\n");
        let form = crate::app::edits::import::from_clipboard(TableId::Orders, &block).ok().unwrap();
        let role = crate::files::headings::Role::Column(crate::plant::schema::col::orders::WEIGHT);
        assert_eq!(form.header.position(role), Some(2), "{heading}");
    }
}

#[test]
fn a_block_is_pasted_as_one_step_and_copied_back() {
    let mut window = Window::with_sample(0);
    window.click("Orders");
    window.click_cell(9, 0);
    window.harness.event(Event::Paste("X-1\tAutomatic coupler\t2\r\n=X2\tAutomatic coupler\t3,5\r\n".to_owned()));
    window.settle();
    assert_eq!(window.rows(TableId::Orders)[9..], ["X-1|Automatic coupler|2", "=X2|Automatic coupler|3.5"]);
    window.press(Modifiers::SHIFT, Key::ArrowDown);
    window.harness.event(Event::Copy);
    window.harness.step();
    assert_eq!(
        window.harness.output().platform_output.commands,
        [egui::OutputCommand::CopyText("X-1\n'=X2".to_owned())]
    );
    window.press(CTRL, Key::Z);
    assert_eq!(window.plant(), &crate::fixtures::sample("coupler"));
}

#[test]
fn rows_are_duplicated_moved_and_deleted() {
    let mut window = Window::with_sample(1);
    window.click("Orders");
    window.press(CTRL, Key::D);
    window.press(Modifiers::ALT, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(CTRL, Key::Delete);
    assert_eq!(
        window.rows(TableId::Orders).iter().map(|row| &row[..3]).collect::<Vec<_>>(),
        ["S-6", "S-1", "S-3", "S-4", "S-5"]
    );
}

#[test]
fn shifts_come_from_a_preset_and_an_absence_takes_one_click() {
    let mut window = Window::with_sample(0);
    assert!(!window.shows("Absences"));
    window.click("More tables");
    window.click("Shifts");
    window.click("Early shift");
    assert_eq!(window.rows(TableId::Shifts), ["|Mon-Fri|06:00|10:00", "|Mon-Fri|10:30|14:00"]);
    window.click("Absences");
    window.click("Worker 3 is absent today");
    let today = window.plant().clock().local(0).date();
    assert_eq!(window.rows(TableId::Absences), [format!("Worker 3|{today}|{today}")]);
}

#[test]
fn an_idle_window_does_not_repaint_on_any_page() {
    let mut window = Window::with_sample(2);
    window.click("Run");
    window.press(CTRL, Key::S);
    window.click("Save here");
    for page in ["Plant", "Schedule", "What if", "Advice", "Today"] {
        window.click(page);
        window.harness.remove_cursor();
        window.harness.run_steps(40);
        assert!(!window.harness.ctx.has_requested_repaint(), "{page}: {:?}", window.harness.ctx.repaint_causes());
    }
}

#[test]
fn a_row_typed_under_a_filter_stays_one_row() {
    let mut window = Window::with_sample(1);
    window.click("Orders");
    window.press(CTRL, Key::F);
    window.type_keys("S-2\n");
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.type_keys("X9\tBanner\t5\n");
    assert_eq!(window.rows(TableId::Orders)[5..], ["X9|Banner|5"]);
}

#[test]
fn the_published_schedule_follows_a_renumbered_step() {
    let mut window = Window::with_sample(1);
    window.click_all(&["Run", "Schedule", "Hand out…", "No paper", "Plant", "Routes"]);
    window.type_keys("\t5\n");
    let published = window.session().document.content.published.clone().unwrap();
    assert_eq!(
        (published.records.iter().filter(|record| record.step == 5).count(), &published.plant),
        (2, window.plant())
    );
}

#[test]
fn a_cell_takes_short_dates_and_durations_and_says_what_it_understood() {
    // The sign shop's plan starts on Monday 1 March 2027, and short dates go by that outside its own weeks.
    let mut window = Window::with_sample(1);
    let today = window.plant().today();
    let friday =
        today.series(jiff::Span::new().days(1)).find(|date| date.weekday() == jiff::civil::Weekday::Friday).unwrap();
    window.click("Orders");
    window.type_keys("\t\t\tFri 14:00");
    window.settle();
    assert!(window.shows(&format!("{}, 14:00", friday.strftime("%A %-d %B %Y"))));
    window.type_keys("\n");
    assert!(window.rows(TableId::Orders)[0].contains(&format!("{friday} 14:00")));
    window.click("Times");
    window.type_keys("\t\t1:30");
    window.settle();
    assert!(window.shows("1 h 30 min (90 min) a piece"));
}

#[test]
fn enter_after_a_step_makes_room_for_the_next_of_the_same_product() {
    let mut window = Window::new();
    let plant = crate::fixtures::plant(
        "#equipment: Process|Machines; Cut|Saw; Turn|Lathe #routes: Product|Step|Process; Shaft|10|Cut; Disc|10|Cut",
    );
    window.press(CTRL, Key::N);
    window.set_plant(plant);
    window.click("Routes");
    window.type_keys("\t\t\t5\nTurn\t8\n\n");
    assert_eq!(window.rows(TableId::Routes), ["Shaft|10|Cut||||||||5", "Shaft|20|Turn||||||||8", "Disc|10|Cut"]);
    assert_eq!(window.app().pages.plant.cursor(), (TableId::Routes, Cell { row: 2, column: 0 }));
}

#[test]
fn a_missing_name_is_added_with_one_click() {
    let mut window = Window::with_sample(1);
    let plant = crate::fixtures::with(
        window.plant(),
        "#absences: Who|From|To; Zoe|2027-03-02|2027-03-02 #orders: Order|Product; N-1|Plaque",
    );
    window.set_plant(plant);
    let slipped =
        crate::fixtures::with(window.plant(), "#absences: Who|From|To; Operator, Fiter|2027-03-03|2027-03-03");
    window.set_plant(slipped);
    window.click("Use Fitter");
    assert!(window.rows(TableId::Absences).last().unwrap().starts_with("Operator, Fitter|"));
    window.click("Add the worker Zoe");
    assert!(window.plant().worker_column("Zoe").is_some() && !window.shows("called \"Zoe\""));
    window.click("Run");
    window.click("Add the product Plaque");
    assert_eq!(window.rows(TableId::Routes).last().unwrap(), "Plaque|10");
    assert_eq!(window.app().pages.plant.cursor().0, TableId::Routes);
}

#[test]
fn a_one_off_job_is_typed_once_and_the_guide_goes_on_to_the_hours() {
    let mut window = Window::new();
    window.press(CTRL, Key::N);
    window.press(CTRL, Key::J);
    window.type_keys("G-1\tGate\tAcme\t2\ttomorrow\tSaw\t\t15\nWeld\t10\t1h\n\n\n");
    assert_eq!(window.rows(TableId::Routes), ["Gate|10|Saw||||||||15", "Gate|20|Weld||10||||||60"]);
    assert!(window.rows(TableId::Orders)[0].starts_with("G-1|Gate|2||"));
    assert!(window.shows("Saw and Weld have no working hours"));
    window.harness.get_by_label_contains("Next: Working hours").click();
    window.settle();
    window.click("Day shift");
    assert!(window.rows(TableId::Shifts).contains(&"Saw, Weld|Mon-Fri|08:00|12:00".to_owned()));
    assert!(!window.shows("no working hours"));
}

#[test]
fn deleting_an_order_keeps_its_finished_steps_in_the_history() {
    use crate::app::state::edit::{PlantEdit, TableEdit};
    use crate::app::state::message::Message;
    let by_name = PlantEdit::Remove { entity: crate::plant::schema::Entity::Order, name: "S-1".to_owned() };
    for deletion in [Message::from(TableEdit::DeleteRows(0..=0)), by_name.into()] {
        let mut window = Window::with_sample(1);
        window.set_plant(crate::fixtures::with(window.plant(), "#progress: Order|Step|Left; S-1|10|0"));
        window.click("Orders");
        window.send(deletion);
        assert!(window.rows(TableId::Progress).is_empty() && window.shows("S-1 is kept in the history"));
        assert!(window.rows(TableId::StepHistory)[0].starts_with("S-1|10|0"));
    }
}
