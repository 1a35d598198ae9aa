//! The mill as the attendant sees it, when he looks whether a table's result has fitted.

use super::inspect::Inspect;
use crate::deck::{MillInSight, Number};
use crate::plan::{ColumnId, MillAxes};

pub struct InSight<'a, T> {
    pub engine: &'a T,
    pub mill: &'a MillAxes,
}

impl<T: Inspect> MillInSight for InSight<'_, T> {
    fn first_operand(&self) -> Number {
        self.engine.read(self.mill.ingress[0])
    }

    fn results(&self) -> [Number; 2] {
        self.mill.egress.map(|axis| self.engine.read(axis))
    }

    fn has_run_up(&self) -> bool {
        self.engine.is_up(self.mill.run_up)
    }

    fn counter(&self) -> u16 {
        self.engine.read(self.mill.column_counter).to_string().parse().unwrap_or(u16::MAX)
    }

    fn column(&self, column: u16) -> Option<Number> {
        let columns = self.engine.chassis().plan.floor.columns();
        columns.get(ColumnId(column.into())).map(|&(stack, _)| self.engine.read(stack))
    }
}
