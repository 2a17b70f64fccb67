//! What the editor can do, and what its user has chosen.

use std::path::PathBuf;

use express_model::Code;
use serde::Deserialize;
use serde_json::Value;
use step_check::{CustomProfile, Profile};

use crate::lines::Encoding;
use crate::uris;

pub struct Settings {
    pub encoding: Encoding,
    pub can_watch_files: bool,
    /// Folders in which interfaced schemas are looked for, as with `-I`.
    pub include: Vec<PathBuf>,
    pub is_pedantic: bool,
    pub allowed: Vec<Code>,
    pub profile: CustomProfile,
    pub has_types_in_hints: bool,
    /// What was wrong with the options, to be told once the session has started.
    pub faults: Vec<String>,
}

/// The `initializationOptions`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Options {
    include: Vec<PathBuf>,
    pedantic: bool,
    allow: Vec<String>,
    profile: Option<PathBuf>,
    types_in_hints: Option<bool>,
}

impl Settings {
    /// The settings and the workspace's folders, from the parameters of `initialize`. They are read
    /// one by one, so that a capability in a form that is unknown here does not spoil the rest.
    pub fn of(params: &Value) -> (Self, Vec<PathBuf>) {
        let listed =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        let folder = |uri: &Value| Some(uris::path_of(&uri.as_str()?.parse().ok()?));
        let mut folders: Vec<_> = listed.filter_map(folder).collect();
        if folders.is_empty() {
            folders.extend(folder(&params["rootUri"]));
        }

        let mut faults = Vec::new();
        let given = Some(&params["initializationOptions"]).filter(|it| it.is_object());
        let options = given.map(Options::deserialize).transpose().unwrap_or_else(|error| {
            faults.push(format!("the options were ignored: {error}"));
            None
        });
        let Options { include, pedantic, allow, profile, types_in_hints } =
            options.unwrap_or_default();
        let in_workspace =
            |path: &PathBuf| folders.first().map_or(path.clone(), |root| root.join(path));
        let (include, absent): (Vec<_>, Vec<_>) =
            include.iter().map(in_workspace).partition(|it| it.is_dir());
        faults.extend(
            absent.iter().map(|it| format!("include: there is no folder {}", it.display())),
        );
        let unknown = allow.iter().filter(|name| Code::named(name).is_none());
        faults.extend(unknown.map(|name| format!("allow: there is no lint `{name}`")));
        let profile = profile.and_then(|name| {
            let path = Some(in_workspace(&name)).filter(|it| it.is_file()).unwrap_or(name);
            CustomProfile::find(&path)
                .map_err(|error| faults.push(format!("profile: {error}")))
                .ok()
        });

        let capabilities = &params["capabilities"];
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let settings = Self {
            encoding: offered
                .filter_map(Value::as_str)
                .find_map(Encoding::named)
                .unwrap_or(Encoding::Utf16),
            can_watch_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            include,
            is_pedantic: pedantic,
            allowed: allow.iter().filter_map(|name| Code::named(name)).collect(),
            profile: profile.unwrap_or_else(|| Profile::default().into()),
            has_types_in_hints: types_in_hints.unwrap_or(true),
            faults,
        };
        (settings, folders)
    }
}
