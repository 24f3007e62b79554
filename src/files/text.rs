//! From bytes to text.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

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

/// Text with Unix line ends. A byte-order mark comes before the `stated` encoding. One that had to be detected is
/// named in a warning.
pub(super) fn decode(
    label: &str,
    bytes: &[u8],
    stated: Option<&'static Encoding>,
) -> Result<(String, Option<Note>), Refusal> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(stated).or_else(|| std::str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let (text, encoding, is_damaged) = known.unwrap_or_else(|| detect(bytes)).decode(bytes);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    let name = encoding.name();
    if is_damaged || text.contains('\0') {
        let line = text.lines().position(|line| line.contains(['\u{fffd}', '\0'])).unwrap_or(0) + 1;
        return Err(vec![format!("{label}, line {line}: This is not valid {name} text. Save the file as UTF-8.")]);
    }
    let note = known.is_none().then(|| {
        let mut words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
        let example = quoted(words.find(|word| !word.is_ascii()).unwrap_or_default());
        let remedy = "If that is wrong, save it as UTF-8 or name its encoding";
        Note { severity: Severity::Warning, text: format!("{label}: Read as {name}, which gives {example}. {remedy}.") }
    });
    Ok((text, note))
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
