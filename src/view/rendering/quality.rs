//! How much work goes into a picture.

/// The samples of a photograph, unless more or fewer are asked for.
pub const USUAL_SAMPLES: u32 = 32;

/// From the quickest to the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Quality {
    /// For software rendering and weak laptops.
    #[default]
    Draft,
    /// With shadows, shade in the crevices, and finer teeth.
    Fine,
    /// Many samples, with soft shadows, reflections, depth of field and blur.
    Photo,
}

impl Quality {
    pub(crate) const ALL: [Self; 3] = [Self::Draft, Self::Fine, Self::Photo];

    pub(crate) fn name(self) -> &'static str {
        ["draft", "fine", "photo"][self as usize]
    }
}
