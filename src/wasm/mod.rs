//! The JavaScript API: handles that convert values and hold no logic.

mod genetic;
mod instance;
mod link;
mod runs;
mod solve;
mod table;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::{Ts, Tsify};
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::*;

use crate::format::json;
use crate::model::random::seed_or_fresh;
use crate::model::{Error, Spread, ensure};
use crate::{GaOptions, TabuOptions};

type JsResult<T> = Result<T, JsError>;

#[wasm_bindgen(start, private)]
fn start() {
    console_error_panic_hook::set_once();
}

thread_local! {
    // Through the global object, which a page, a worker and Node all have.
    static PERFORMANCE: Option<web_sys::Performance> =
        js_sys::Reflect::get(&js_sys::global(), &"performance".into()).ok().filter(JsValue::is_object).map(JsCast::unchecked_into);
}

fn clock() -> f64 {
    PERFORMANCE
        .with(|performance| performance.as_ref().map_or_else(js_sys::Date::now, web_sys::Performance::now))
        / 1000.0
}

fn to_js<T: Tsify + Serialize>(value: &T) -> JsResult<Ts<T>> {
    Ok(value.into_ts()?)
}

/// Goes through JSON, because only there is a misspelt key an error, with its name.
fn from_js<T: DeserializeOwned>(value: impl Into<JsValue>) -> Result<T, Error> {
    let text = js_sys::JSON::stringify(&value.into()).ok().and_then(|text| text.as_string());
    json::parse(&text.ok_or_else(|| Error::new("an argument is missing, or is not plain data"))?).map_err(
        |error| {
            // The line and column are those of a text that the caller never saw.
            let message = error.to_string();
            Error::new(message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause))
        },
    )
}

fn from_js_or_default<T: Tsify + DeserializeOwned + Default>(value: Option<Ts<T>>) -> Result<T, Error> {
    value.map_or_else(|| Ok(T::default()), from_js)
}

/// A `u32` argument would wrap a bad seed silently.
fn seed_from_js(seed: Option<f64>) -> Result<u32, Error> {
    let number = seed.unwrap_or(0.0);
    ensure!(
        f64::from(number as u32) == number,
        "the seed must be a whole number from 0 to {}, not {number}",
        u32::MAX
    );
    seed_or_fresh(seed.map(|seed| seed as u32))
}

/// A fresh seed from the system's random numbers.
#[wasm_bindgen(js_name = randomSeed)]
pub fn random_seed() -> JsResult<u32> {
    Ok(seed_or_fresh(None)?)
}

#[derive(Default, Serialize, Tsify)]
pub struct Defaults {
    #[tsify(type = "Required<TabuOptions>")]
    tabu: TabuOptions,
    #[tsify(type = "Required<GaOptions>")]
    ga: GaOptions,
    #[tsify(type = "Required<Spread>")]
    spread: Spread,
}

/// The value of every option that is left out.
#[wasm_bindgen]
pub fn defaults() -> JsResult<Ts<Defaults>> {
    to_js(&Defaults::default())
}
