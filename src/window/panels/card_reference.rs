//! The cards in brief, to stand beside a deck that is being written.

use egui::{RichText, Ui};

use crate::window::ui::theme::{GOLD, IVORY, section};

/// Each heading, with examples that are sound cards and what they do.
pub const REFERENCE: [(&str, &[(&str, &str)]); 5] = [
    (
        "Numbers",
        &[
            ("N1 42", "Put 42 on column V1"),
            ("L1", "Load V1 into the mill. The second load sets it working."),
            ("Z1", "Load V1, and leave it at 0"),
            ("S3", "Store the result on V3"),
            ("S3'", "Store a quotient, or the high half of a product"),
        ],
    ),
    (
        "Operations",
        &[
            ("+\n-\n*\n/", "Set the mill, before the two loads. It stays set."),
            ("<5", "Multiply the dividend by ten, five times"),
            (">5", "Divide the result by ten, five times"),
        ],
    ),
    (
        "Output",
        &[
            ("P", "Print the number that last moved"),
            ("B", "Ring the bell"),
            ("H", "Halt"),
            ("DX\nDY\nD+", "Give the pen its x and its y, and draw there"),
        ],
    ),
    (
        "Loops",
        &[
            ("(?\n)", "Repeat the cards between while the last sum ran up: it overflowed, or went below 0"),
            ("{?\n}", "Skip the cards between if it ran up"),
            ("CB?1", "Go back so many cards if it ran up. CF goes forward, and + in place of ? means always."),
        ],
    ),
    (
        "The attendant",
        &[
            (". a note", "A comment"),
            ("A set decimal places to 10", "Then write N1 2.5, and < or > alone"),
            ("A write numbers with decimal point", "Print them so"),
            ("A write annotation Hello", "Print some words"),
        ],
    ),
];

pub fn show(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 18.0;
    ui.label(RichText::new("One line is one card.").color(IVORY));
    for (heading, cards) in REFERENCE {
        section(ui, heading);
        for (card, does) in cards {
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(card.replace('\n', " ")).monospace().color(GOLD));
                ui.label(RichText::new(*does).size(12.5));
            });
        }
    }
}
