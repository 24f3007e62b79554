//! The sample plants, built into the program.

pub(crate) struct Sample {
    pub name: &'static str,
    pub about: &'static str,
    pub text: &'static str,
    /// For a job list, which has none of its own, the plan's start.
    pub list_start: Option<&'static str>,
}

pub(crate) const SAMPLES: [Sample; 7] = [
    Sample {
        name: "Coupler workshop",
        about: "Ten railway couplers, 20 stations and 8 workers, from Peng and Zheng (2023). One coupler's times are assumed.",
        text: include_str!("../../../sample_plants/coupler.ron"),
        list_start: None,
    },
    Sample {
        name: "Sign shop",
        about: "Five orders, three people and one working day with lunch and due times. Small enough to take in at a glance.",
        text: include_str!("../../../sample_plants/sign-shop.ron"),
        list_start: None,
    },
    Sample {
        name: "Joinery",
        about: "A week on two shifts, with assemblies, drying times, colour changeovers, leave and a pinned delivery.",
        text: include_str!("../../../sample_plants/joinery.ron"),
        list_start: None,
    },
    Sample {
        name: "Steel shop",
        about: "Two shifts that hand over, orders in lots, parts that move on by the box, two-person lifts and one jig.",
        text: include_str!("../../../sample_plants/steel-shop.ron"),
        list_start: None,
    },
    Sample {
        name: "Machine shop job list",
        about: "Eight open jobs as an ERP system exports them. See how a list becomes a plan.",
        text: include_str!("../../../sample_plants/open-jobs.csv"),
        list_start: Some("2027-03-01 08:00"),
    },
    Sample {
        name: "CNC shop",
        about: "Three setters set up eight lathes and mills on two shifts, and each operator minds two or three of them.",
        text: include_str!("../../../sample_plants/cnc-shop.ron"),
        list_start: None,
    },
    Sample {
        name: "Sheet-metal shop",
        about: "The laser nests orders of one material, the booth changes colour, and the oven cures several orders at once.",
        text: include_str!("../../../sample_plants/sheet-metal-shop.ron"),
        list_start: None,
    },
];
