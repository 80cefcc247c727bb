//! What the user puts at the head of a report.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Each is shown as it is written, and one that is left out is not shown. None changes a design.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ReportSettings {
    /// Without one it is "Stope design".
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(max = 200))]
    pub title: Option<String>,
    /// The person or firm that answers for the report.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(max = 200))]
    pub author: Option<String>,
    /// In any form.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(max = 60))]
    pub date: Option<String>,
    /// The sign or code of the currency that the prices and costs are in, such as US$ or ZAR. It converts
    /// nothing. Without one, $ stands for whichever it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(max = 12))]
    pub currency: Option<String>,
}
