//! The menu that winit gives every program on a Mac. Its Quit ends the process at once, and Bevy cannot ask for none.

use objc2::{MainThreadMarker, sel};
use objc2_app_kit::NSApplication;

/// Has Quit close the window instead, which asks about unsaved work. A kiosk loses the menu altogether.
/// It must be called on the main thread, once the event loop is running.
pub fn take_over_quit(is_kiosk: bool) {
    let Some(main_thread) = MainThreadMarker::new() else { return };
    let application = NSApplication::sharedApplication(main_thread);
    if is_kiosk {
        return application.setMainMenu(None);
    }
    let Some(menu) = application.mainMenu().and_then(|bar| bar.itemAtIndex(0)?.submenu()) else { return };
    let items = (0..menu.numberOfItems()).filter_map(|index| menu.itemAtIndex(index));
    for item in items.filter(|item| item.action() == Some(sel!(terminate:))) {
        // SAFETY: the item has no target, so the action goes to the key window, which answers `performClose:`.
        unsafe { item.setAction(Some(sel!(performClose:))) };
    }
}
