//! The forms in which a table can be written.

use super::{Table, plain, plate};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableFormat {
    #[default]
    Text,
    Md,
    Csv,
    Svg,
}

impl Table {
    pub fn write(&self, format: TableFormat) -> String {
        match format {
            TableFormat::Text => plain::text(self),
            TableFormat::Md => plain::markdown(self),
            TableFormat::Csv => plain::csv(self),
            TableFormat::Svg => plate::svg(self),
        }
    }

    /// As it is saved. Without a byte-order mark, Excel reads CSV in the system's old encoding, and spoils × and ¹.
    pub fn write_file(&self, format: TableFormat) -> String {
        let mark = if format == TableFormat::Csv { "\u{feff}" } else { "" };
        format!("{mark}{}", self.write(format))
    }
}
