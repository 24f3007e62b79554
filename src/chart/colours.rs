//! What the bars' colours stand for, and which each gets.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Rgb;
use super::gantt::Gantt;
use super::orders::{OrderLine, Punctuality};
use crate::plant::clock::MINUTE;
use crate::plant::names::natural_order;
use crate::problem::{OpId, Problem};

/// All are pale enough for black text and for print. The first [`SAFE`] are Paul Tol's "light" scheme, which is distinct
/// under colour blindness. The others are used where those do not tell neighbours apart.
const PALETTE: [Rgb; 16] = [
    [0x77, 0xaa, 0xdd],
    [0xee, 0x88, 0x66],
    [0xee, 0xdd, 0x88],
    [0xff, 0xaa, 0xbb],
    [0x99, 0xdd, 0xff],
    [0x44, 0xbb, 0x99],
    [0xbb, 0xcc, 0x33],
    [0xaa, 0xaa, 0x00],
    [0xbb, 0x99, 0xee],
    [0xc8, 0xa2, 0x7c],
    [0xb5, 0xee, 0xc8],
    [0xe0, 0x80, 0xc0],
    [0xff, 0xbb, 0x44],
    [0xdd, 0xd0, 0xff],
    [0x8f, 0xad, 0xb0],
    [0xff, 0xdd, 0xc4],
];
const SAFE: usize = 8;
/// The two greens that are hard to tell apart side by side.
const ALIKE: [usize; 2] = [6, 7];

/// For a bar whose colour means nothing.
pub(crate) const PLAIN: Rgb = [0x9d, 0xbf, 0xe3];
const GREY: Rgb = [0xc4, 0xc9, 0xd1];

/// With more orders, a colour for each is confetti.
const MOST_ORDERS: usize = 24;

/// What speaks against a colour for a group of bars. Each outweighs those below it.
struct Costs {
    touching: u32,
    /// While the groups are few enough to be known by their colours.
    used_elsewhere: u32,
    next_in_the_row: u32,
    not_its_usual: u32,
    not_safe: u32,
}

const COSTS: Costs = Costs { touching: 1_000, used_elsewhere: 200, next_in_the_row: 20, not_its_usual: 2, not_safe: 1 };

/// The names are stored among the preferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum ColourBy {
    Order,
    Lateness,
    Family,
    Customer,
}

#[derive(Clone, Debug)]
pub(crate) struct Colouring {
    pub by: ColourBy,
    /// By operation.
    pub of_op: Vec<Rgb>,
    /// What each colour stands for, in the order in which to list them.
    pub legend: IndexMap<String, Rgb>,
}

impl ColourBy {
    /// Those that say something in this plant.
    pub fn in_use(problem: &Problem) -> Vec<Self> {
        let mut all = vec![Self::Order, Self::Lateness, Self::Family];
        all.extend(problem.has_customers().then_some(Self::Customer));
        all
    }

    /// Until the planner chooses.
    pub fn usual(problem: &Problem) -> Self {
        if problem.orders.len() <= MOST_ORDERS { Self::Order } else { Self::Lateness }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Order => "Order",
            Self::Lateness => "Lateness",
            Self::Family => "Product family",
            Self::Customer => "Customer",
        }
    }
}

impl Colouring {
    /// The colours stay close to those of `like`, which is of a schedule that is seen beside or just before this one.
    pub fn new(by: ColourBy, problem: &Problem, gantt: &Gantt, orders: &[OrderLine], like: Option<&Self>) -> Self {
        let group: fn(&Problem, OpId) -> &str = match by {
            ColourBy::Lateness => return by_lateness(problem, orders),
            ColourBy::Order => |problem, op| &problem.order_of(op).name,
            ColourBy::Family => Problem::family,
            ColourBy::Customer => |problem, op| problem.customer(problem.order_of(op)),
        };
        let mut groups: IndexMap<&str, usize> = IndexMap::new();
        let mut group_of = Vec::new();
        for op in problem.op_ids() {
            let entry = groups.entry(group(problem, op));
            group_of.push(entry.index());
            entry.or_insert_with_key(|name| usual_colour(name, like));
        }
        let chosen = if by != ColourBy::Order && groups.len() <= PALETTE.len() {
            by_name_alone(&groups)
        } else {
            let usual: Vec<usize> = groups.values().copied().collect();
            choose(&usual, &neighbours(gantt, &group_of, groups.len()))
        };
        let colour = |group: usize, name: &str| if name.is_empty() { GREY } else { PALETTE[chosen[group]] };
        let colours: Vec<Rgb> = groups.keys().enumerate().map(|(group, name)| colour(group, name)).collect();
        let name = |name: &&str| if name.is_empty() { "No customer".to_owned() } else { (*name).to_owned() };
        let mut legend: IndexMap<String, Rgb> = groups.keys().map(name).zip(colours.iter().copied()).collect();
        if by != ColourBy::Order {
            legend.sort_by(|a, _, b, _| natural_order(a, b));
        }
        Self { by, of_op: group_of.into_iter().map(|group| colours[group]).collect(), legend }
    }
}

fn by_lateness(problem: &Problem, orders: &[OrderLine]) -> Colouring {
    let colour = |punctuality| match punctuality {
        Punctuality::Late => [0xee, 0x88, 0x66],
        Punctuality::AtRisk => [0xee, 0xdd, 0x88],
        Punctuality::NoDueDate if problem.has_due_dates => GREY,
        Punctuality::OnTime | Punctuality::NoDueDate => PLAIN,
    };
    let mut of_op = vec![PLAIN; problem.ops.len()];
    for line in orders {
        of_op[problem.orders[line.id].ops.clone()].fill(colour(line.punctuality()));
    }
    let occurring = Punctuality::ALL.into_iter().filter(|&one| orders.iter().any(|line| line.punctuality() == one));
    let legend = occurring.map(|one| (one.label().to_owned(), colour(one))).collect();
    Colouring { by: ColourBy::Lateness, of_op, legend }
}

/// From the name alone, so that an order tends to keep its colour from day to day. Names that count up differ.
fn usual_colour(name: &str, like: Option<&Colouring>) -> usize {
    let earlier = like.and_then(|like| like.legend.get(name));
    if let Some(index) = PALETTE.iter().position(|colour| Some(colour) == earlier) {
        return index;
    }
    let mut index = 0_u32;
    for c in name.chars() {
        let base = if c.is_ascii_digit() { 10 } else { 31 };
        index = index.wrapping_mul(base).wrapping_add(c.into());
    }
    index as usize % SAFE
}

/// With colours enough for all, none has to give way to a neighbour, and each keeps its own from plan to plan.
fn by_name_alone(groups: &IndexMap<&str, usize>) -> Vec<usize> {
    let mut turns: Vec<usize> = (0..groups.len()).collect();
    turns.sort_by_key(|&group| groups.get_index(group).map(|(name, _)| name));
    let mut chosen = vec![usize::MAX; groups.len()];
    for group in turns {
        let colours = (0..SAFE).map(|step| (groups[group] + step) % SAFE).chain(SAFE..PALETTE.len());
        let free = [groups[group]].into_iter().chain(colours).find(|colour| !chosen.contains(colour));
        chosen[group] = free.unwrap_or_default();
    }
    chosen
}

/// By group, what it costs to have the colour of each of its neighbours.
fn neighbours(gantt: &Gantt, group_of: &[usize], groups: usize) -> Vec<FxHashMap<usize, u32>> {
    let mut costs = vec![FxHashMap::default(); groups];
    for row in gantt.machines.iter().chain(&gantt.workers) {
        for two in row.bars.windows(2) {
            let (one, other) = (group_of[two[0].op], group_of[two[1].op]);
            let gap = gantt.folded.position(two[1].start) - gantt.folded.position(two[0].end);
            let cost = if gap <= (30 * MINUTE) as f64 { COSTS.touching } else { COSTS.next_in_the_row };
            if one != other {
                *costs[one].entry(other).or_default() += cost;
                *costs[other].entry(one).or_default() += cost;
            }
        }
    }
    costs
}

/// Those with most neighbours choose first. In a second round each can give way to those that chose after it.
fn choose(usual: &[usize], neighbours: &[FxHashMap<usize, u32>]) -> Vec<usize> {
    let mut turns: Vec<usize> = (0..usual.len()).collect();
    turns.sort_by_key(|&group| std::cmp::Reverse(neighbours[group].len()));
    let mut chosen: Vec<Option<usize>> = vec![None; usual.len()];
    for &group in turns.iter().chain(&turns) {
        chosen[group] = None;
        let mut costs: [u32; PALETTE.len()] = std::array::from_fn(|colour| match colour {
            _ if colour == usual[group] => 0,
            ..SAFE => COSTS.not_its_usual,
            _ => COSTS.not_its_usual + COSTS.not_safe,
        });
        for (&other, &cost) in &neighbours[group] {
            if let Some(colour) = chosen[other] {
                costs[colour] += cost;
                if let Some(at) = ALIKE.iter().position(|&one| one == colour) {
                    costs[ALIKE[1 - at]] += cost / 8;
                }
            }
        }
        if usual.len() <= MOST_ORDERS {
            for &colour in chosen.iter().flatten() {
                costs[colour] += COSTS.used_elsewhere;
            }
        }
        // Counting on from its usual colour spreads those that have to give way over the palette.
        let colours = (0..PALETTE.len()).map(|step| (usual[group] + step) % PALETTE.len());
        chosen[group] = colours.min_by_key(|&colour| costs[colour]);
    }
    chosen.into_iter().map(Option::unwrap_or_default).collect()
}
