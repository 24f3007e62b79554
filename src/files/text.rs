//! From bytes to text, whatever the encoding.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use rustc_hash::FxHashSet;

use super::{Note, Refusal, cause};
use crate::plant::finding::Severity;
use crate::plant::limits;
use crate::plant::values::quoted;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Refusal> {
    let refuse = |cause: String| vec![format!("{}: {cause}.", path.display())];
    let unreadable = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound if super::folder_of(path).is_dir() => {
            refuse("There is no such file or folder".to_owned())
        }
        _ => refuse(format!("Cannot be read: {}", cause::of(&error, path))),
    };
    match std::fs::metadata(path).map_err(unreadable)? {
        file if !file.is_file() => Err(refuse("This is not an ordinary file".to_owned())),
        file if file.len() > limits::FILE_BYTES => {
            Err(refuse(format!("The file is larger than {} MB", limits::FILE_BYTES >> 20)))
        }
        _ => std::fs::read(path).map_err(unreadable),
    }
}

/// Whether the bytes are text with tabs in it, and not a web page.
pub(super) fn is_tabbed(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4_000)];
    let text = decoded(start, evident(start).unwrap_or(WINDOWS_1252));
    text.contains('\t') && !text.contains('\0') && !text.trim_start().starts_with('<')
}

/// With replacement characters for what the encoding does not have.
fn decoded<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> std::borrow::Cow<'a, str> {
    let (text, _, _) = encoding.decode(bytes);
    text
}

/// The encoding that the bytes show.
fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).take(64).filter(|&&byte| byte == 0).count();
    let half = bytes.len().min(128) / 4;
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding),
        None if zeros(1) > half => Some(UTF_16LE),
        None if zeros(0) > half => Some(UTF_16BE),
        None => {
            // Mostly UTF-8 is UTF-8 with damage, which another code page would hide.
            let mut good = 0;
            let mut bad = 0;
            for chunk in bytes.utf8_chunks() {
                good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
                bad += chunk.invalid().len();
            }
            (good >= 2 * bad).then_some(UTF_8)
        }
    }
}

fn foreign_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric()).filter(|word| !word.is_ascii())
}

/// The code page of the `legacy` files: one that spells names as the other files do, or else the likeliest.
fn guess(legacy: &[&[u8]], known: &[String]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for bytes in legacy {
        detector.feed(bytes, false);
        detector.feed(b"\n", false);
    }
    // A few Chinese names look like EUC-JP to the detector, but no spreadsheet program writes that.
    let likeliest = match detector.guess(None, Utf8Detection::Deny) {
        guess if guess == encoding_rs::EUC_JP => GBK,
        guess => guess,
    };
    let names: FxHashSet<&str> = known.iter().flat_map(|text| foreign_words(text)).collect();
    let matches = |encoding: &&'static Encoding| {
        legacy
            .iter()
            .map(|bytes| foreign_words(&decoded(bytes, encoding)).filter(|word| names.contains(word)).count())
            .sum::<usize>()
    };
    [WINDOWS_1251, SHIFT_JIS, GBK, WINDOWS_1252, likeliest].into_iter().max_by_key(matches).unwrap_or(likeliest)
}

/// Whether a file that passes for UTF-8 is in the code page `other` after all. A few Chinese characters in GBK can
/// be valid UTF-8 by chance, and then spell stray letters of alphabets below U+0800.
fn is_mistaken_for_utf8(
    bytes: &[u8],
    other: &'static Encoding,
    is_stated: bool,
    legacy_names: &FxHashSet<String>,
) -> bool {
    if bytes.is_ascii() || Encoding::for_bom(bytes).is_some() {
        return false;
    }
    let Some(text) = other.decode_without_bom_handling_and_without_replacement(bytes) else { return false };
    let Ok(as_utf8) = std::str::from_utf8(bytes) else { return is_stated && !other.is_single_byte() };
    let shared = |text: &str| foreign_words(text).filter(|word| legacy_names.contains(*word)).count();
    let is_stray =
        |word: &str| word.chars().count() <= 3 && word.chars().all(|c| c < '\u{800}' && !c.is_ascii_alphabetic());
    shared(&text) > shared(as_utf8) || (is_stated && !other.is_single_byte() && foreign_words(as_utf8).all(is_stray))
}

/// Decodes files that belong together. A code page that had to be guessed is named in a warning.
pub(super) fn decode_all(
    files: &[(String, Vec<u8>)],
    stated: Option<&'static Encoding>,
) -> Result<(Vec<String>, Vec<Note>), Refusal> {
    let mut encodings: Vec<_> = files.iter().map(|(_, bytes)| evident(bytes)).collect();
    let legacy: Vec<&[u8]> =
        files.iter().zip(&encodings).filter(|(_, e)| e.is_none()).map(|((_, bytes), _)| bytes.as_slice()).collect();
    let fallback = if let Some(stated) = stated {
        stated
    } else if legacy.is_empty() {
        UTF_8
    } else {
        let mut known = Vec::new();
        for ((_, bytes), encoding) in files.iter().zip(&encodings) {
            if let Some(encoding) = encoding {
                known.push(decoded(bytes, encoding).into_owned());
            }
        }
        guess(&legacy, &known)
    };
    let mut legacy_names = FxHashSet::default();
    for bytes in &legacy {
        legacy_names.extend(foreign_words(&decoded(bytes, fallback)).map(str::to_owned));
    }
    for ((_, bytes), encoding) in files.iter().zip(&mut encodings) {
        let is_doubtful = *encoding == Some(UTF_8) && fallback != UTF_8;
        if is_doubtful && is_mistaken_for_utf8(bytes, fallback, stated.is_some(), &legacy_names) {
            *encoding = None;
        }
    }
    let mut notes = Vec::new();
    let mut texts = Vec::new();
    let mut refusal = Refusal::new();
    for ((label, bytes), evident) in files.iter().zip(encodings) {
        let (text, encoding, damaged) = evident.unwrap_or(fallback).decode(bytes);
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
        if damaged {
            let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
            let name = encoding.name();
            refusal.push(format!("{label}, line {line}: This is not valid {name} text. Save the file as UTF-8."));
            continue;
        }
        if evident.is_none() && stated.is_none() {
            let example = quoted(foreign_words(&text).next().unwrap_or_default());
            let text = format!(
                "{label}: Read as {}, which gives {example}. If that is wrong, save it as UTF-8 or name its encoding.",
                encoding.name()
            );
            notes.push(Note { severity: Severity::Warning, text });
        }
        texts.push(text);
    }
    if refusal.is_empty() { Ok((texts, notes)) } else { Err(refusal) }
}
