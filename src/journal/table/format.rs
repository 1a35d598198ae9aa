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
}
