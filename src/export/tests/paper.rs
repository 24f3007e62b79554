use super::renamed;
use crate::chart::days::Period;
use crate::chart::gantt::Gantt;
use crate::chart::names;
use crate::export::pdf::Paper;
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::pdf::page::{Mark, Page};
use crate::fixtures::{DAY_SHIFT, plant, random_plant, sample, solve, worked_example};
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::plant::schema::Entity;

fn pages(outcome: &Outcome, contents: &Contents) -> Vec<Page> {
    pack::lay_out(&outcome.problem, &outcome.front[0], "Shop", contents).unwrap().pages()
}

fn only(sections: &[Section], period: Period) -> Contents {
    Contents { sections: sections.to_vec(), period, ..Contents::default() }
}

fn titles(pages: &[Page]) -> Vec<&str> {
    pages.iter().map(|page| page.texts()[0]).collect()
}

/// `people` workers with a saw each, and `orders` of a quarter of an hour for each of them.
fn crowded(people: usize, orders: usize) -> Plant {
    let list = |count: usize, each: &dyn Fn(usize) -> String| (0..count).map(each).collect::<String>();
    plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines{} #times: Process{}{} #routes: Product|Step|Process{} #orders: Order|Product{}",
        list(people, &|at| format!("; Cut {at}|Saw {at}")),
        list(people, &|at| format!("|Worker {at}")),
        list(people, &|at| format!("; Cut {at}{}|15", "|".repeat(at))),
        list(people, &|at| format!("; P{at}|1|Cut {at}")),
        list(people * orders, &|at| format!("; MFG-WO-2027-{at:05}|P{}", at % people)),
    ))
}

#[test]
fn lists_share_a_page_unless_each_is_to_have_its_own() {
    let outcome = solve(&worked_example());
    let usual = pages(&outcome, &Contents::default());
    assert_eq!(titles(&usual), ["Shop", "Monday 1 March 2027", "Ana"]);
    assert!(usual[0].texts().contains(&"Late orders") && usual[2].texts().contains(&"Ben"));
    assert!(["Machines", "Workers"].iter().all(|title| usual[1].texts().contains(title)));
    let everything = pages(&outcome, &Contents { is_page_each: true, ..only(&Section::ALL, Period::All) });
    assert_eq!(
        titles(&everything),
        ["Shop", "Who is where: Monday 1 March 2027", "Monday 1 March 2027", "Ana", "Ben", "Mill 1", "All operations"]
    );
    let bytes = pack::print(&outcome.problem, &outcome.front[0], "Shop", &Contents::default()).unwrap().bytes;
    assert!(bytes.starts_with(b"%PDF") && bytes.windows(9).any(|word| word == b"/FontFile"));
}

#[test]
fn any_day_of_the_joinery_takes_at_most_five_pages() {
    let outcome = solve(&sample("joinery"));
    for (paper, day) in Paper::ALL.into_iter().flat_map(|paper| [3, 4, 5].map(|day| (paper, day))) {
        let date = jiff::civil::date(2027, 5, day);
        let count = pages(&outcome, &Contents { paper, ..only(&Section::USUAL, Period::Between(date, date)) }).len();
        assert!((3..=5).contains(&count), "{count} on {date}");
    }
}

#[test]
fn days_without_work_are_refused() {
    let (outcome, date) = (solve(&worked_example()), jiff::civil::date(2027, 5, 4));
    let fault =
        pack::print(&outcome.problem, &outcome.front[0], "", &only(&Section::USUAL, Period::Between(date, date)));
    assert_eq!(
        fault.unwrap_err(),
        "No work falls on the chosen days. The schedule runs from 2027-03-01 to 2027-03-01."
    );
}

#[test]
fn all_text_is_on_the_page_and_at_least_7_points() {
    for plant in [sample("joinery"), crowded(3, 70), random_plant(3), random_plant(8)] {
        for page in pages(&solve(&plant), &only(&Section::ALL, Period::All)) {
            for mark in &page.marks {
                if let Mark::Text { at: (x, y), text, style, .. } = mark {
                    let is_on_it = (20.0..page.width - 20.0).contains(x) && (20.0..page.height - 20.0).contains(y);
                    assert!(is_on_it && style.size >= 7.0, "{text} at {x}, {y}");
                }
            }
        }
    }
}

#[test]
fn every_bar_has_its_name_or_a_key_that_its_page_explains() {
    for plant in [crowded(2, 30), crowded(36, 2), sample("coupler")] {
        let outcome = solve(&plant);
        let problem = &outcome.problem;
        let pages = pages(&outcome, &only(&[Section::WorkerChart], Period::All));
        let gantt = Gantt::new(problem, &outcome.front[0]);
        for (id, short) in problem.order_ids().zip(names::of_orders(problem)) {
            let name = problem.orders[id].name.as_str();
            let mut labels = 0;
            for texts in pages.iter().map(Page::texts) {
                let in_legend = texts.windows(2).rposition(|two| two == [short.key.as_str(), name]);
                let above = &texts[..in_legend.unwrap_or(texts.len())];
                labels +=
                    above.iter().filter(|&&text| text == name || (in_legend.is_some() && text == short.key)).count();
            }
            let bars = gantt.workers.iter().flat_map(|row| &row.bars).filter(|bar| problem.ops[bar.op].order == id);
            assert_eq!(labels, bars.count(), "{name}");
        }
    }
}

#[test]
fn the_repeated_hour_is_named_once_above_two_charts() {
    let outcome = solve(&plant(
        "#plan: Setting|Value; Start|2027-10-31 00:00; Time zone|Europe/Berlin
         #equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|360
         #routes: Product|Step|Process; Gate|10|Cut #orders: Order|Product; A|Gate",
    ));
    let pages = pages(&outcome, &only(&[Section::MachineChart, Section::WorkerChart], Period::All));
    let mut texts = pages[0].texts();
    texts.retain(|text| ["Machines", "Clocks go back", "Workers"].contains(text));
    assert_eq!(texts, ["Machines", "Clocks go back", "Workers"]);
}

#[test]
fn the_wall_sheet_is_one_page_with_everyone_and_their_machine() {
    for people in [2, 70] {
        let pages = pages(&solve(&crowded(people, 1)), &only(&[Section::WallSheet], Period::Today));
        let texts = pages[0].texts();
        for at in 0..people {
            let from_name = texts.iter().skip_while(|&&text| text != format!("Worker {at}"));
            assert_eq!(from_name.copied().find(|text| text.starts_with("Saw")), Some(format!("Saw {at}").as_str()));
        }
        assert_eq!(pages.len(), 1);
    }
}

#[test]
fn the_wall_sheet_names_the_orders_on_hold() {
    use crate::plant::schema::{TableId, col};

    let mut plant = crowded(2, 1);
    plant.table_mut(TableId::Orders).set(0, col::orders::HOLD, "No drawing");
    let line = format!("On hold, not to be worked on: {}.", plant.table(TableId::Orders).cell(0, col::orders::ORDER));
    let pages = pages(&solve(&plant), &only(&[Section::WallSheet], Period::Today));
    assert!(pages[0].texts().iter().any(|text| text.starts_with(&line)));
}

#[test]
fn latin_cyrillic_and_chinese_print_and_what_no_font_has_is_a_warning() {
    let warning = |plant: &Plant| {
        let outcome = solve(plant);
        pack::print(&outcome.problem, &outcome.front[0], "Shop", &Contents::default()).unwrap().warning
    };
    let names =
        [(Entity::Worker, "Ana", "王伟"), (Entity::Worker, "Ben", "Łukasz Дмитрий"), (Entity::Order, "A", "订单")];
    assert_eq!(warning(&renamed(&names)), None);
    assert!(warning(&renamed(&[(Entity::Worker, "Ana", "Ana\u{e01f0}")])).unwrap().contains("(U+E01F0)"));
}
