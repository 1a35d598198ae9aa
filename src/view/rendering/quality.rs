//! How much work goes into a picture.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Quality {
    /// For software rendering and weak laptops.
    #[default]
    Draft,
    /// With shadows, shade in the crevices, and finer teeth.
    Fine,
}

impl Quality {
    pub fn name(self) -> &'static str {
        match self {
            Self::Draft => "draft",
            Self::Fine => "fine",
        }
    }
}
