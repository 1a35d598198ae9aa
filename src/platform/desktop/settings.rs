//! What the user has set outside the program.

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into())
}

/// Where a window would open.
pub enum Display {
    /// The system has only one.
    Usual,
    /// With the setting that names it, such as `DISPLAY=:0`.
    Named(String),
    None,
}

pub fn display() -> Display {
    if cfg!(not(unix)) || cfg!(target_os = "macos") {
        return Display::Usual;
    }
    let setting = |name: &str| Some(format!("{name}={}", variable(name)?));
    ["WAYLAND_SOCKET", "WAYLAND_DISPLAY", "DISPLAY"].into_iter().find_map(setting).map_or(Display::None, Display::Named)
}

/// Whether a file that is dropped on the window is heard of. On Wayland, winit does not listen for it.
pub fn hears_dropped_files() -> bool {
    !matches!(display(), Display::Named(setting) if setting.starts_with("WAYLAND"))
}

/// The address of the site that a copied link should lead to.
pub fn site_address() -> Option<String> {
    variable("BABBAGE_SITE")
}

/// Part of the name of the graphics adapter to draw with.
pub fn adapter_name() -> Option<String> {
    variable("WGPU_ADAPTER_NAME")
}

/// Whether the adapter is to be held to what WebGL2 promises.
pub fn asks_for_least_limits() -> bool {
    variable("WGPU_SETTINGS_PRIO").is_some_and(|limits| limits.eq_ignore_ascii_case("webgl2"))
}

/// With no desktop, Mesa's layer for choosing a GPU complains that it cannot reach Wayland.
///
/// # Safety
///
/// There must be no other thread to read the environment.
pub unsafe fn quieten_mesa() {
    if cfg!(feature = "viewer") && cfg!(unix) && variable("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: the caller has promised it.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
