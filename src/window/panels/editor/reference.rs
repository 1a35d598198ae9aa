//! Cards and tables in brief, to stand beside what is being written.

use egui::{RichText, Ui};

use crate::window::ui::theme::{GOLD, IVORY, section};

/// Each heading, with examples that are sound cards and what they do.
pub const CARDS: [(&str, &[(&str, &str)]); 5] = [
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

/// The same for tables. Each example is sound below one that gives x, n and V1 to V5 numbers, and has a row 1.
pub const TABLES: [(&str, &[(&str, &str)]); 4] = [
    (
        "Numbers",
        &[
            ("n = 7", "A name gets a free column"),
            ("V2 = 1/6", "Or choose the column yourself"),
            ("places 10", "Keep ten decimal places everywhere. Without this, ÷ drops the remainder."),
        ],
    ),
    (
        "Sums",
        &[
            ("x = (V1 + 1) * n / 2", "A formula becomes rows"),
            ("2. V1 × V2 → V3 V4", "Her way: a number, one operation, and the columns that receive. -> will do."),
            ("V1 − V2 → V3, clear V2", "Leave a column at 0"),
            ("x = sqrt(n) + n^2", "Also exp, ln, sin, cos and arctan"),
        ],
    ),
    (
        "Tests and cycles",
        &[
            ("if n > 0 go to 1", "Also = < <= >= and !="),
            ("if x < 0 then x = -x", "Any line can follow a test"),
            ("3. x = x + V2…\ngo to 3", "The dots take the next column each time round"),
            ("while n < 9\nn = 2n\nend", "Go round while it is so"),
            ("for k = 1 to 5\nx = x + V[k]\nend", "Once for each k"),
        ],
    ),
    (
        "Output",
        &[
            ("print x", "On the paper"),
            ("print \"x is\", x", "With words"),
            ("bell\nstop", "Ring; halt"),
            ("# a note", "A remark"),
        ],
    ),
];

pub fn show(ui: &mut Ui, is_table: bool) {
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 18.0;
    let (rule, entries, between) = if is_table {
        ("One line does one thing.", &TABLES[..], "; ")
    } else {
        ("One line is one card.", &CARDS[..], " ")
    };
    ui.label(RichText::new(rule).color(IVORY));
    for &(heading, cards) in entries {
        section(ui, heading);
        for (card, does) in cards {
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(card.replace('\n', between)).monospace().color(GOLD));
                ui.label(RichText::new(*does).size(12.5));
            });
        }
    }
}
