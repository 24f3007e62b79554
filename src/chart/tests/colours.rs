use crate::chart::colours::{ColourBy, Colouring};
use crate::chart::gantt::Gantt;
use crate::chart::orders::order_lines;
use crate::fixtures::{plant, problem, sample, solve};
use crate::plant::Plant;

const SAW: &str = "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|60";

fn colouring(plant: &Plant, by: ColourBy) -> (Colouring, Gantt, std::sync::Arc<crate::problem::Problem>) {
    let outcome = solve(plant);
    let (problem, schedule) = (outcome.problem, &outcome.front[0]);
    let gantt = Gantt::new(&problem, schedule);
    (Colouring::new(by, &problem, &gantt, &order_lines(&problem, schedule), None), gantt, problem)
}

/// Their names would all give the same colour.
fn every_eighth(count: usize) -> Plant {
    let orders: String = (0..count).map(|index| format!("; W-{}|P", 1_000 + 8 * index)).collect();
    plant(&format!("{SAW} #routes: Product|Step|Process; P|1|Cut; P|2|Cut #orders: Order|Product{orders}"))
}

#[test]
fn neighbours_differ_and_an_order_has_one_colour() {
    for plant in [every_eighth(40), sample("joinery")] {
        let (colouring, gantt, problem) = colouring(&plant, ColourBy::Order);
        for two in gantt.machines.iter().chain(&gantt.workers).flat_map(|row| row.bars.windows(2)) {
            let is_one_order = problem.ops[two[0].op].order == problem.ops[two[1].op].order;
            assert_eq!(colouring.of_op[two[0].op] == colouring.of_op[two[1].op], is_one_order);
        }
        assert!(problem.op_ids().all(|op| colouring.of_op[op] == colouring.legend[&problem.order_of(op).name]));
    }
}

#[test]
fn a_few_orders_all_differ_and_many_are_coloured_by_lateness() {
    let (colouring, ..) = colouring(&every_eighth(12), ColourBy::Order);
    assert_eq!(colouring.legend.values().collect::<std::collections::HashSet<_>>().len(), 12);
    assert_eq!(
        [12, 40].map(|count| ColourBy::usual(&problem(&every_eighth(count)))),
        [ColourBy::Order, ColourBy::Lateness]
    );
}

#[test]
fn each_way_of_colouring_has_its_legend() {
    let plant = plant(&format!(
        "#plan: Setting|Value; Start|2027-03-01 08:00 {SAW} #routes: Product|Step|Process|Family; P|1|Cut|Oak; Q|1|Cut
         #orders: Order|Product|Due|Customer; A|P|2027-03-01 08:30|Lee; B|Q|2027-03-09|Lee; C|P"
    ));
    let legend = |by| colouring(&plant, by).0.legend.into_keys().collect::<Vec<_>>();
    assert_eq!(legend(ColourBy::Lateness), ["Late", "On time", "No due date"]);
    assert_eq!(legend(ColourBy::Family), ["Oak", "Q"]);
    assert_eq!(legend(ColourBy::Customer), ["Lee", "No customer"]);
    let of_op = colouring(&plant, ColourBy::Family).0.of_op;
    assert!(of_op[0] == of_op[2] && of_op[0] != of_op[1]);
}
