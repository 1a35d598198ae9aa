//! Changing a scene's text in place, so that its comments, its layout and all that is not changed are kept.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::engine_spec::EngineSpec;
use super::scene::Shot;
use super::scene_paths;
use crate::input::ron_outline::Outline;
use crate::input::{Problem, Source, ron_file};
use crate::platform::files;

/// The fields that name a file, or a list of folders.
const PATHS: [&str; 7] = ["machine", "deck", "library", "voice", "music", "font", "picture"];
const ENGINES: [&str; 2] = ["engine", "beside"];

/// The text of a scene that parses. A change to a shot that is not there does nothing.
pub struct SceneText(pub String);

/// A value as it is written in a scene, on one line.
pub fn written(value: &impl Serialize) -> Option<String> {
    ron_file::options().to_string_pretty(value, ron::ser::PrettyConfig::new().depth_limit(0)).ok()
}

impl SceneText {
    fn shots(&self) -> Option<Outline> {
        Outline::of_list(&self.0, "shots")
    }

    /// The end of the comment that follows on the same line, or else `at` itself.
    fn past_remark(&self, at: usize) -> usize {
        let line = self.0[at..].lines().next().unwrap_or_default();
        if line.trim_start().starts_with("//") { at + line.len() } else { at }
    }

    /// An item, with the comments above it and the one beside it.
    fn span(&self, list: &Outline, index: usize) -> Option<Range<usize>> {
        let end = self.past_remark(list.items.get(index)?.end());
        Some(self.past_remark(index.checked_sub(1).map_or(list.open, |last| list.items[last].end()))..end)
    }

    /// Gives the last item its comma, so that another can follow.
    fn close(&mut self, list: &Outline) {
        if let Some(last) = list.items.last().filter(|last| last.comma.is_none()) {
            self.0.insert(last.end(), ',');
        }
    }

    /// Replaces some text. A comment at the end of the new is kept from running on into what follows.
    fn put(&mut self, place: Range<usize>, text: &str) {
        let follows_remark = self.0[..place.start].lines().next_back().is_some_and(|line| line.contains("//"));
        let goes_on = !self.0[place.end..].starts_with('\n');
        let before = if follows_remark && !text.starts_with('\n') && (goes_on || !text.is_empty()) { "\n" } else { "" };
        let after = if goes_on && text.lines().next_back().is_some_and(|line| line.contains("//")) { "\n" } else { "" };
        self.0.replace_range(place, &format!("{before}{text}{after}"));
    }

    pub fn add(&mut self, shot: &Shot) -> Option<()> {
        self.close(&self.shots()?);
        let list = self.shots()?;
        let end = self.past_remark(list.items.last().map_or(list.open, |last| last.end()));
        let after = if self.0[end..].starts_with(']') { "\n    " } else { "" };
        self.0.insert_str(end, &format!("\n        {},{after}", written(shot)?));
        Some(())
    }

    pub fn remove(&mut self, shot: usize) -> Option<()> {
        self.put(self.span(&self.shots()?, shot)?, "");
        Some(())
    }

    /// Has a shot change places with the next.
    pub fn swap(&mut self, shot: usize) -> Option<()> {
        self.close(&self.shots()?);
        let list = self.shots()?;
        let first = self.span(&list, shot)?;
        let second = self.span(&list, shot + 1)?;
        let [earlier, later] = [&first, &second].map(|span| self.0[span.clone()].to_owned());
        self.put(second, &earlier);
        self.put(first, &later);
        Some(())
    }

    /// Gives one of a shot's fields a value, or takes the field away.
    pub fn set(&mut self, shot: usize, field: &str, value: Option<&str>) -> Option<()> {
        let fields = Outline::of(&self.0, self.shots()?.items.get(shot)?.value.clone())?;
        match (fields.field(&self.0, field).cloned(), value, fields.items.last()) {
            (Some(item), Some(value), _) => self.0.replace_range(item.value, value),
            (Some(item), None, _) => {
                let spaces = self.0[item.end()..].bytes().take_while(|byte| *byte == b' ').count();
                self.0.replace_range(item.start()..item.end() + spaces, "");
            }
            (None, Some(value), Some(last)) => self.0.insert_str(last.value.end, &format!(", {field}: {value}")),
            (None, Some(value), None) => self.0.insert_str(fields.open, &format!("{field}: {value}")),
            (None, None, _) => {}
        }
        Some(())
    }

    /// Puts in the text of every deck and plan that is named by its file. `scene` says where those are looked for.
    pub fn stand_alone(&mut self, scene: &Source) -> Result<(), Problem> {
        let mut waiting: Vec<_> = Outline::of_file(&self.0).into_iter().flat_map(|file| file.items).collect();
        while let Some(item) = waiting.pop() {
            if !item.name.is_some_and(|name| ENGINES.contains(&&self.0[name])) {
                waiting.extend(Outline::of(&self.0, item.value).into_iter().flat_map(|inner| inner.items));
                continue;
            }
            let Ok(Some(named)) = ron_file::options().from_str::<Option<EngineSpec>>(&self.0[item.value.clone()])
            else {
                continue;
            };
            let alone = named.clone().standing_alone(scene)?;
            if let Some(value) = written(&alone).filter(|_| alone != named) {
                self.0.replace_range(item.value, &value);
            }
        }
        Ok(())
    }

    /// Has every path that leads to something from the folder `from` lead to it from `to`.
    pub fn rebase(&mut self, from: Option<&Path>, to: &Path) {
        let moved = |path: &PathBuf| {
            let found = scene_paths::find(from, path).and_then(|found| files::true_path(&found));
            match found.and_then(|found| pathdiff::diff_paths(found, to)) {
                None => path.clone(),
                Some(relative) if relative.as_os_str().is_empty() => ".".into(),
                Some(relative) => scene_paths::portable(&relative),
            }
        };
        let mut waiting: Vec<_> = Outline::of_file(&self.0).into_iter().flat_map(|file| file.items).collect();
        // The last comes first, so that a change moves nothing that is still to be looked at.
        while let Some(item) = waiting.pop() {
            let value = &self.0[item.value.clone()];
            if !item.name.is_some_and(|name| PATHS.contains(&&self.0[name])) {
                waiting.extend(Outline::of(&self.0, item.value).into_iter().flat_map(|inner| inner.items));
                continue;
            }
            // A built-in's name stays, even if there is a folder of that name.
            let is_file = |path: &PathBuf| scene_paths::find(from, path).is_some_and(|found| files::is_file(&found));
            let one = changed(value, |path: &Option<PathBuf>| {
                path.clone().filter(is_file).map_or(path.clone(), |file| Some(moved(&file)))
            });
            let changed = one.or_else(|| changed(value, |paths: &Vec<PathBuf>| paths.iter().map(moved).collect()));
            if let Some(value) = changed {
                self.0.replace_range(item.value.clone(), &value);
            }
        }
    }
}

fn changed<T: DeserializeOwned + Serialize + PartialEq>(value: &str, change: impl Fn(&T) -> T) -> Option<String> {
    let old = ron_file::options().from_str(value).ok()?;
    written(&Some(change(&old)).filter(|new| *new != old)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::film::written::scene::Scene;
    use crate::input::AssetKind;

    const AWKWARD: &str = r##"#![enable(implicit_some)]
// shots: [(not one)]
Scene(version: 2, title: "shots: [", shots: [ // the list
    // About the first
    (caption: r#"a "raw", ) string"#), // beside the first
    (/* a /* nested */ ), */ seconds: 2 // two
    ), (caption: "third \" ] ,")])"##;

    fn shots(text: &SceneText) -> Vec<Shot> {
        Scene::read(&Source::new("scene", &text.0)).unwrap_or_else(|problem| panic!("{problem}: {}", text.0)).shots
    }

    #[test]
    fn any_run_of_changes_does_to_the_text_what_it_would_do_to_the_shots() {
        let mut chance = fastrand::Rng::with_seed(1834);
        let built_in = AssetKind::Scenes.sources().chain(AssetKind::Lessons.sources()).map(|source| source.text);
        for text in built_in.chain(std::iter::repeat_n(AWKWARD.into(), 60)) {
            let mut text = SceneText(text);
            let mut expected = shots(&text);
            for _ in 0..12 {
                let at = chance.usize(..expected.len());
                let caption = "a \"new\" // one,\n)";
                match chance.u8(..5) {
                    0 if expected.len() > 1 => text.remove(at).map(|()| drop(expected.remove(at))),
                    1 if at + 1 < expected.len() => text.swap(at).map(|()| expected.swap(at, at + 1)),
                    2 => text
                        .set(at, "caption", written(&caption).as_deref())
                        .map(|()| expected[at].caption = caption.into()),
                    3 => text.set(at, "seconds", None).map(|()| expected[at].seconds = None),
                    _ => text.add(&expected[at]).map(|()| expected.push(expected[at].clone())),
                }
                .unwrap();
                assert_eq!(shots(&text), expected, "{}", text.0);
            }
        }
    }

    #[test]
    fn comments_go_with_their_shot_and_nothing_else_is_touched() {
        let mut text = SceneText(AWKWARD.into());
        text.set(1, "seconds", Some("3.5")).unwrap();
        assert_eq!(text.0, AWKWARD.replace("seconds: 2", "seconds: 3.5"));
        text.swap(0).unwrap();
        let places = ["// the list", "// two", "// About the first", "raw", "// beside the first", "third"];
        assert!(places.map(|words| text.0.find(words).unwrap()).is_sorted(), "{}", text.0);
    }
}
