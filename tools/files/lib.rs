//! Files in and out, as a wasm module of its own that the page loads on demand. It trades instance
//! JSON with the core's module. It shares the crate's source files and does not depend on the crate,
//! whose solvers would all be linked in.
#![cfg(target_arch = "wasm32")]

#[path = "../../src/model/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the core uses the rest")]
mod model;

#[path = "../../src/format"]
#[allow(dead_code, reason = "the core uses the rest")]
mod format {
    pub mod export;
    pub mod import;
    pub mod json;
    pub mod lp;
    pub mod sheet;
    pub mod table;
    pub mod text;
    pub mod ticks;
    pub mod value;
    pub mod verdict;
    pub mod workbook;
}

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use format::export::{Export, Form};
use format::import::{self, preview::Preview};
use model::{Error, Instance, Schedule};

type JsResult<T> = Result<T, JsError>;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

fn plain<T: serde::de::DeserializeOwned>(value: &JsValue) -> Result<T, Error> {
    let text = js_sys::JSON::stringify(value).ok().and_then(|text| text.as_string());
    format::json::parse(&text.unwrap_or_else(|| "null".to_owned()))
}

/// The outcome of reading a source.
#[derive(Serialize, Tsify)]
pub struct Outcome {
    preview: Preview,
    /// Instance JSON, unless the preview has an error or an open question.
    #[serde(skip_serializing_if = "Option::is_none")]
    json: Option<String>,
}

/// An opened file or pasted text, which can be read again and again with other answers.
#[wasm_bindgen]
pub struct Source(import::Source);

#[wasm_bindgen]
impl Source {
    /// Takes a table, a workbook, a public benchmark or instance JSON. Throws if it cannot be opened at all.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> JsResult<Self> {
        Ok(Self(import::Source::open(bytes)?))
    }

    /// A new source with a second table, of setups. `name` may name the machine that they are for.
    #[wasm_bindgen(js_name = withSetups)]
    pub fn with_setups(&self, setups: &Source, name: &str) -> JsResult<Self> {
        let mut both = self.0.clone();
        both.add_setups(name, &setups.0)?;
        Ok(Self(both))
    }

    /// Faults of the file and of the answers are in the preview, and are not thrown.
    pub fn read(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Answers")] answers: &JsValue,
    ) -> JsResult<Ts<Outcome>> {
        let reading = self.0.read(&plain::<Option<_>>(answers)?.unwrap_or_default());
        let json = reading.instance.map(|instance| instance.to_json());
        Ok(Outcome { preview: reading.preview, json }.into_ts()?)
    }
}

/// Instance JSON of a small plan with dates, for users to save and fill with their own jobs.
#[wasm_bindgen]
pub fn template() -> JsResult<String> {
    Ok(Instance::template()?.to_json())
}

/// A file that reads back to the same instance.
#[wasm_bindgen(js_name = instanceFile)]
pub fn instance_file(
    json: &str,
    #[wasm_bindgen(unchecked_param_type = r#""json" | "csv" | "xlsx""#)] form: &str,
) -> JsResult<Vec<u8>> {
    Ok(Instance::from_json(json)?.to_file(Form::parse(form, Form::OF_INSTANCES)?)?)
}

/// Result JSON, a table with a row a job, or a Gantt chart.
#[wasm_bindgen(js_name = scheduleFile)]
pub fn schedule_file(
    json: &str,
    #[wasm_bindgen(unchecked_param_type = "number[][]")] sequences: &JsValue,
    #[wasm_bindgen(unchecked_param_type = r#""json" | "csv" | "xlsx" | "svg""#)] form: &str,
    #[wasm_bindgen(js_name = lowerBound)] lower_bound: Option<f64>,
) -> JsResult<Vec<u8>> {
    let instance = &Instance::from_json(json)?;
    let schedule = &Schedule::new(instance, plain(sequences)?)?;
    let lower_bound = lower_bound.map(|bound| schedule.exact_bound(instance, bound)).transpose()?;
    Ok(Export { instance, schedule, lower_bound }.to_file(Form::parse(form, Form::OF_SCHEDULES)?, &[])?)
}

/// The paper's mixed-integer model of an instance, in CPLEX LP format. Throws if it would be huge.
#[wasm_bindgen(js_name = lpModel)]
pub fn lp_model(json: &str) -> JsResult<String> {
    Ok(Instance::from_json(json)?.to_lp()?)
}
