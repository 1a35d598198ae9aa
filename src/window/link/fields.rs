//! A link's `name=value&…`, and the long texts that are packed into it.

use std::fmt::Display;
use std::str::FromStr;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::input::{Problem, nearest, printable};
use crate::window::schedule::Tab;

pub const VERSION: u32 = 1;
pub const LONGEST_LINK: usize = 65_536;
/// Of a deck, a plan or a scene, once it is unpacked.
pub const LONGEST_TEXT: usize = 1 << 20;
/// Of any one field that may be repeated.
pub const MOST_REPEATS: usize = 200;
const NAMES: [&str; 51] = [
    "v",
    "embed",
    "kiosk",
    "home",
    "theatre",
    "lesson",
    "step",
    "film",
    "scene",
    "at",
    "deck",
    "cards",
    "table",
    "name",
    "set",
    "comments",
    "tabulate",
    "differences",
    "values",
    "from",
    "by",
    "count",
    "places",
    "machine",
    "plan",
    "figures",
    "columns",
    "carriage",
    "fault",
    "play",
    "seed",
    "hole",
    "turn",
    "tick",
    "view",
    "eye",
    "solid",
    "focus",
    "part",
    "nth",
    "cage",
    "piece",
    "isolate",
    "ghost",
    "linkage",
    "cut",
    "explode",
    "origins",
    "paper",
    "speed",
    "panel",
];
/// Those that are 0 or 1.
const SWITCHES: [&str; 5] = ["tint", "follow", "visitor", "action", "degrees"];
pub const PANELS: [(&str, Tab); 11] = [
    ("none", Tab::Closed),
    ("part", Tab::Part),
    ("cards", Tab::Cards),
    ("numbers", Tab::Numbers),
    ("barrel", Tab::Barrel),
    ("timing", Tab::Timing),
    ("table", Tab::Table),
    ("paper", Tab::Paper),
    ("edit", Tab::Edit),
    ("machine", Tab::Machine),
    ("film", Tab::Film),
];

pub fn damaged(cause: impl Display) -> Problem {
    Problem::new(format!("the link is damaged: {cause}")).hint("copy all of it again, as it may have been cut short")
}

pub fn too_large() -> Problem {
    Problem::new("it is too large for a link, which holds 65,536 characters and unpacks to 1 MB")
        .hint("send the file instead")
}

#[derive(Default)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    /// From a whole address, or from its fragment alone.
    pub fn read(link: &str) -> Result<Self, Problem> {
        let fragment = link.trim().split_once('#').map_or("", |(_, fragment)| fragment);
        if fragment.len() > LONGEST_LINK {
            return Err(too_large());
        }
        let fields = Self(form_urlencoded::parse(fragment.as_bytes()).into_owned().collect());
        // A newer link's unknown fields would hide the real cause.
        if let Some(version) = fields.parsed::<u32>("v")?.filter(|version| !(1..=VERSION).contains(version)) {
            return Err(Problem::new(format!("this babbage cannot read links of version {version}"))
                .hint(format!("the newest that it knows is {VERSION}")));
        }
        let known = || NAMES.into_iter().chain(SWITCHES);
        if let Some((name, _)) = fields.0.iter().find(|(name, _)| known().all(|known| known != name)) {
            return Err(damaged(format!("`{}` has no meaning in it", printable(name, 40))).hint(nearest(name, known())));
        }
        match known().find(|name| fields.all(name).count() > MOST_REPEATS) {
            Some(name) => {
                Err(Problem::new(format!("the link gives `{name}` more than the limit of {MOST_REPEATS} times")))
            }
            None => Ok(fields),
        }
    }

    /// With its `#`.
    pub fn write(&self) -> Result<String, Problem> {
        let encoded = |text: &str| {
            form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>().replace("%2C", ",").replace("%3A", ":")
        };
        let field = |(name, value): &(String, String)| {
            if value.is_empty() { name.clone() } else { format!("{name}={}", encoded(value)) }
        };
        let fragment = self.0.iter().map(field).collect::<Vec<_>>().join("&");
        let fits = fragment.len() <= LONGEST_LINK && NAMES.iter().all(|name| self.all(name).count() <= MOST_REPEATS);
        if fits { Ok(format!("#{fragment}")) } else { Err(too_large()) }
    }

    pub fn has_only(&self, names: &[&str]) -> bool {
        self.0.iter().all(|field| names.contains(&field.0.as_str()))
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |field| field.0 == name).map(|field| field.1.as_str())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).last()
    }

    /// Each value of a field, as `read` takes it.
    pub fn each<T>(&self, name: &str, read: impl Fn(&str) -> Option<T>) -> Result<Vec<T>, Problem> {
        self.all(name)
            .map(|text| read(text).ok_or_else(|| damaged(format!("`{name}` cannot be `{}`", printable(text, 40)))))
            .collect()
    }

    pub fn one<T>(&self, name: &str, read: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Problem> {
        Ok(self.each(name, read)?.pop())
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>, Problem> {
        self.one(name, |text| text.parse().ok())
    }

    /// A name with no value switches it on.
    pub fn switch(&self, name: &str) -> Result<Option<bool>, Problem> {
        self.one(name, |text| ["0", "1", ""].contains(&text).then_some(text != "0"))
    }

    pub fn unpacked(&self, name: &str) -> Result<Option<String>, Problem> {
        let unpack = |packed: &str| {
            let spoilt = || damaged(format!("its `{name}` cannot be unpacked"));
            let bytes = BASE64_URL_SAFE_NO_PAD.decode(packed).map_err(|_| spoilt())?;
            match decompress_to_vec_zlib_with_limit(&bytes, LONGEST_TEXT) {
                Ok(text) => String::from_utf8(text).map_err(|_| spoilt()),
                Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(too_large()),
                Err(_) => Err(spoilt()),
            }
        };
        self.get(name).map(unpack).transpose()
    }

    pub fn put(&mut self, name: &str, values: impl IntoIterator<Item: Display>) {
        self.0.extend(values.into_iter().map(|value| (name.into(), value.to_string())));
    }

    pub fn put_unless<T: Display + PartialEq>(&mut self, name: &str, value: T, usual: T) {
        self.put(name, (value != usual).then_some(value));
    }

    pub fn pack(&mut self, name: &str, text: &str) -> Result<(), Problem> {
        if text.len() > LONGEST_TEXT {
            return Err(too_large());
        }
        self.put(name, [BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))]);
        Ok(())
    }
}
