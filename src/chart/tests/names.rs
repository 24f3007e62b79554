use proptest::prelude::*;

use crate::chart::names::short_names;
use crate::plant::names::fold;

fn shorts(names: &[&str]) -> Vec<String> {
    short_names(names).into_iter().map(|name| name.short).collect()
}

#[test]
fn what_the_names_share_is_dropped_and_the_telling_part_stays() {
    assert_eq!(shorts(&["MFG-WO-2027-00008", "MFG-WO-2027-00012", "MFG-WO-2027-00031"]), ["08", "12", "31"]);
    assert_eq!(shorts(&["J-101", "J-102", "J-118", "Rush 1"]), ["101", "102", "118", "R1"]);
    assert_eq!(shorts(&["4500012345/A", "4500012399/A"]), ["345", "399"]);
    assert_eq!(shorts(&["WO-1", "WO-2", "SO-1", "SO-2", "SX-1", "SX-2"]), ["W1", "W2", "SO1", "SO2", "SX1", "SX2"]);
    assert_eq!(shorts(&["Smith kitchen", "Jones stairs", "1042 Lee", "订单甲"]), ["SK", "JS", "1042", "订单甲"]);
    let names = short_names(&["Works order Alpha", "Works order Alpine"]);
    assert_eq!([&names[1].trimmed, &names[1].short], ["Alpine", "Alpin"]);
}

#[test]
fn a_name_that_is_cut_keeps_its_number() {
    let cut = |name, room| crate::chart::names::cut_inside(name, |text| text.chars().count() <= room);
    assert_eq!(
        [cut("MFG-WO-00412", 5), cut("MFG-WO-00412", 9), cut("Press brake A", 7)],
        ["…0412", "MF…-00412", "Pres… A"]
    );
}

#[test]
fn names_that_stay_long_get_letters_for_keys() {
    let keys: Vec<String> =
        short_names(&["Smith kitchen", "Smith kennel", "A"]).into_iter().map(|name| name.key).collect();
    assert_eq!(keys, ["B", "C", "A"]);
}

proptest! {
    #![proptest_config(crate::fixtures::cases(300))]

    #[test]
    fn no_two_orders_share_a_short_name_or_a_key(names in prop::collection::vec("[ABé01-][ABé012 -]{0,7}", 1..12)) {
        let mut names: Vec<&str> = names.iter().map(|name| name.trim()).collect();
        names.sort_by_key(|name| fold(name));
        names.dedup_by_key(|name| fold(name));
        let all = short_names(&names);
        for (index, one) in all.iter().enumerate() {
            prop_assert!(!one.short.is_empty() && (1..=5).contains(&one.key.chars().count()));
            prop_assert!(all[..index].iter().all(|other| other.short != one.short && other.key != one.key));
        }
    }
}
