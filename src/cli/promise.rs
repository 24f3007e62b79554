//! `promise`.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;

use super::args::{PromiseFlags, ReadingFlags};
use super::{Failure, console, input};
use crate::export::json::Minutes;
use crate::files::saved::{Published, Saved};
use crate::files::{Format, write};
use crate::plant::Plant;
use crate::plant::jobs::typed::{TypedJob, known_parts};
use crate::plant::names::nearest;
use crate::plant::schema::{Entity, col};
use crate::plant::shop::Shop;
use crate::plant::values::quoted;
use crate::today::quote::{Enquiry, Offer, Quote, quote};

pub(super) fn promise(path: &Path, asked: &PromiseFlags, flags: &ReadingFlags) -> Result<(), Failure> {
    if let Some(target) = asked.save.as_deref().filter(|target| Format::of(target) != Format::Saved) {
        return Err(vec![format!("{}: --save needs a name that ends in .ron.", target.display())]);
    }
    let stop = console::stop_on_interrupt();
    let reading = input::read(path, flags)?;
    input::report(&reading, &Shop::read(reading.plant()).1)?;
    let Saved { plant, result, published, .. } = reading.saved.clone();
    let picked = result.map(|mut result| Published {
        records: result.adjusted.unwrap_or_else(|| result.front.swap_remove(result.pick)),
        plant: result.plant,
    });
    let published = published.map(Arc::new);
    let Some(schedule) = published.clone().or(picked.map(Arc::new)) else {
        return Err(vec![format!(
            "{}: It has no schedule. Make one with solve --save, or in the app.",
            path.display()
        )]);
    };
    let enquiry = Enquiry { job: job(&plant, asked)?, plant, schedule: Some(schedule), published };
    let quote = quote(&enquiry, &asked.settings(), &stop).map_err(|findings| input::failure(&reading, &findings))?;
    console::complain("warning", quote.caveat.as_slice());
    if let Some(target) = &asked.save {
        let outcome = &if asked.first { quote.soonest() } else { &quote.sparing }.outcome;
        let (result, published) = (Some(outcome.to_saved(0, None)), Some(outcome.publish(&outcome.front[0])));
        let plant = outcome.problem.plant.clone();
        let saved = Saved { plant, result, published, ..reading.saved.clone() };
        console::tell_of(write::saved_with_care(target, &saved, &[path])).map_err(|fault| vec![fault])?;
    }
    console::print(&if asked.json { to_json(&quote) } else { to_text(&quote) })
}

fn job(plant: &Plant, asked: &PromiseFlags) -> Result<TypedJob, Failure> {
    let Some(mut job) = TypedJob::for_part(plant, &asked.product) else {
        let products = known_parts(plant);
        let meant = nearest(&asked.product, products.iter()).map(|meant| format!(" Did you mean {}?", quoted(meant)));
        return Err(vec![format!(
            "--product: There is no product {}.{}",
            quoted(&asked.product),
            meant.unwrap_or_default()
        )]);
    };
    let orders = plant.names(Entity::Order);
    let name = asked.order.clone().unwrap_or_else(|| orders.fresh("New"));
    if orders.find(&name).is_some() {
        return Err(vec![format!("--order: There is an order {} already.", quoted(&name))]);
    }
    job.order[col::orders::ORDER] = name.into();
    job.order[col::orders::QUANTITY] = asked.quantity.as_str().into();
    Ok(job)
}

fn to_json(quote: &Quote) -> String {
    let minutes = |time| Minutes(quote.sparing.clock().since_start(time));
    let made_later: Vec<&String> = quote.soonest().sufferers.iter().map(|sufferer| &sufferer.order).collect();
    let mut all = json!({
        "ready": minutes(quote.sparing.ready),
        "soonest": minutes(quote.soonest().ready),
        "made_later": made_later,
    });
    if let Some(safe) = quote.sparing.safe {
        all["safe"] = json!(minutes(safe));
    }
    all.to_string()
}

fn to_text(quote: &Quote) -> String {
    let dates = |offer: &Offer| {
        let safe = offer.safe.map(|safe| format!(" Nine times in ten, by {}.", offer.clock().show(safe)));
        format!("ready {}.{}", offer.clock().show(offer.ready), safe.unwrap_or_default())
    };
    let mut lines = vec![format!("With no other order late or later: {}", dates(&quote.sparing))];
    lines.extend(quote.sparing.less_sure.iter().map(|sentence| format!("  {sentence}.")));
    match &quote.first {
        Some(first) => {
            lines.push(format!("If it goes first: {}", dates(first)));
            lines.extend(first.sufferers.iter().map(|sufferer| format!("  {}.", sufferer.sentence())));
            lines.extend(first.less_sure.iter().map(|sentence| format!("  {sentence}.")));
        }
        None => lines.push("Going first would make it no sooner.".to_owned()),
    }
    lines.join("\n")
}
