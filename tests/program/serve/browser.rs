//! Headless Chromium, through its WebDriver.

use crate::scheduler::wait_until;
use crate::tools::*;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

pub struct Browser {
    driver: Child,
    session: String,
}

fn labelled(label: &str) -> String {
    format!(
        "//*[self::button or self::a or self::option][normalize-space()='{label}' or @aria-label='{label}']"
    )
}

/// It takes a port that is free for IPv6, and ends if another program has that for IPv4.
fn start_driver() -> Option<(Child, String)> {
    let mut driver = command("chromedriver --port=0").stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
    let port = lines.find_map(|line| {
        Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
    });
    if port.is_none() {
        driver.wait().unwrap();
    }
    Some((driver, port?))
}

impl Browser {
    pub fn start() -> Self {
        let (driver, port) = (0..5).find_map(|_| start_driver()).expect("chromedriver starts");
        let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --no-proxy-server --hide-scrollbars";
        let mut flags: Vec<&str> = quiet.split(' ').collect();
        flags.push(
            "--host-resolver-rules=MAP office.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost",
        );
        flags.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let mut browser = Self { driver, session: format!("http://127.0.0.1:{port}/session") };
        let wanted = json!({"acceptInsecureCerts": true, "unhandledPromptBehavior": "ignore", "goog:chromeOptions": {"args": flags}});
        let started = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session +=
            &format!("/{}", started["sessionId"].as_str().unwrap_or_else(|| panic!("{started}")));
        browser
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let answer = run(
            &format!(
                "curl -s --noproxy * -H Content-Type:application/json --data-binary @- {}{path}",
                self.session
            ),
            body.to_string(),
        )
        .ok();
        serde_json::from_slice::<Value>(&answer).unwrap()["value"].take()
    }

    pub fn open(&self, url: &str) {
        self.post("/url", json!({"url": url}));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    /// Does `action` to what `path` finds, once that is there. The page replaces its parts by itself.
    #[track_caller]
    fn act(&self, path: &str, action: &str, body: Value) {
        wait_until(|| {
            let found = self.post("/element", json!({"using": "xpath", "value": path}));
            let element = found["element-6066-11e4-a52e-4f735466cecf"].as_str();
            element.is_some_and(|element| {
                self.post(&format!("/element/{element}/{action}"), body.clone()).is_null()
            })
        });
    }

    /// The pointer comes first, as a person's does, so that the page keeps the place still.
    #[track_caller]
    pub fn click(&self, label: &str) {
        let path = format!("{}[not(@aria-disabled)]", labelled(label));
        let bring_into_view = format!(
            "(own => {{ own.scrollIntoView({{block: 'nearest'}}); const box = own.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2].map(Math.round) }})(document.evaluate({}, document).iterateNext())",
            json!(path)
        );
        wait_until(|| {
            let place = self.evaluate(&bring_into_view);
            if place.is_array() {
                self.point(&place, 0);
            }
            place.is_array()
        });
        self.act(&path, "click", json!({}));
    }

    /// Agrees to the question that the page asks, and gives it.
    pub fn agree(&self) -> String {
        let answer = run(&format!("curl -s --noproxy * {}/alert/text", self.session), "").ok();
        self.post("/alert/accept", json!({}));
        serde_json::from_slice::<Value>(&answer).unwrap()["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }

    fn chrome(&self, command: &str, parameters: Value) -> Value {
        self.post("/goog/cdp/execute", json!({"cmd": command, "params": parameters}))
    }

    pub fn delay_the_network(&self, milliseconds: u32) {
        self.chrome("Network.enable", json!({}));
        self.chrome("Network.emulateNetworkConditions", json!({"offline": false, "latency": milliseconds, "downloadThroughput": -1, "uploadThroughput": -1}));
    }

    pub fn do_without_scripts(&self) {
        self.chrome("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    }

    /// A page that answers a press takes no other for a moment.
    fn settle(&self) {
        wait_until(|| {
            self.evaluate(
                "!document.querySelector('.settling')?.checkVisibility({visibilityProperty: true})",
            ) == true
        });
    }

    /// The middle of what has this label, on the screen.
    pub fn place_of(&self, label: &str) -> Value {
        let element =
            format!("document.evaluate({}, document).iterateNext()", json!(labelled(label)));
        self.settle();
        let mut place = Value::Null;
        wait_until(|| {
            place = self.evaluate(&format!("(box => [box.x + box.width / 2, box.y + box.height / 2].map(Math.round))({element}.getBoundingClientRect())"));
            place.is_array()
        });
        place
    }

    /// Moves the mouse there, and presses so many times without waiting for an answer.
    pub fn point(&self, place: &Value, presses: usize) {
        self.press_at_intervals(place, presses, 80);
    }

    pub fn press_at_intervals(&self, place: &Value, presses: usize, milliseconds: u32) {
        let mut steps = vec![json!({"type": "pointerMove", "x": place[0], "y": place[1]})];
        let press = [
            json!({"type": "pointerDown", "button": 0}),
            json!({"type": "pointerUp", "button": 0}),
            json!({"type": "pause", "duration": milliseconds}),
        ];
        steps.extend(std::iter::repeat_n(press, presses).flatten());
        self.post(
            "/actions",
            json!({"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]}),
        );
    }

    /// The same for what a style sheet's `selector` finds, at these shares of its width and height.
    pub fn place_in(&self, selector: &str, [across, down]: [f64; 2]) -> Value {
        let element = format!("document.querySelector({})", json!(selector));
        self.settle();
        wait_until(|| {
            self.evaluate(&format!("{element} !== null && !document.querySelector('.stale')"))
                == true
        });
        self.evaluate(&format!("(box => [box.x + box.width * {across}, box.y + box.height * {down}].map(Math.round))({element}.getBoundingClientRect())"))
    }

    pub fn drag(&self, from: &Value, to: &Value) {
        let go = |place: &Value| json!({"type": "pointerMove", "x": place[0], "y": place[1]});
        let steps = [
            go(from),
            json!({"type": "pointerDown", "button": 0}),
            go(to),
            json!({"type": "pointerUp", "button": 0}),
        ];
        self.post(
            "/actions",
            json!({"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]}),
        );
    }

    pub fn resize(&self, width: u64, height: u64) {
        let screen =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.chrome("Emulation.setDeviceMetricsOverride", screen);
    }

    /// In the page's form with this id.
    #[track_caller]
    pub fn fill_in(&self, form: &str, field: &str, text: &str) {
        let path = format!("//form[@id='{form}']//input[@name='{field}']");
        self.act(&path, "clear", json!({}));
        self.type_in(&path, text);
    }

    #[track_caller]
    pub fn type_in(&self, path: &str, keys: &str) {
        self.act(path, "value", json!({"text": keys}));
    }

    pub fn press_key(&self, key: &str) {
        let steps = ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key}));
        self.post(
            "/actions",
            json!({"actions": [{"type": "key", "id": "keys", "actions": steps}]}),
        );
    }

    pub fn go_back(&self) {
        self.post("/back", json!({}));
    }

    pub fn text(&self) -> String {
        self.evaluate("document.body.innerText").as_str().unwrap_or_default().into()
    }

    #[track_caller]
    pub fn fill(&self, field: &str, text: &str) {
        let path = format!(
            "//input[@name='{field}' and @type!='hidden' or @name='{field}' and not(@type)]"
        );
        self.act(&path, "clear", json!({}));
        self.type_in(&path, text);
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        wait_until(|| self.text().contains(text));
    }

    #[track_caller]
    pub fn inspect_layout_of(&self, url: &str, name: &str) {
        self.open(url);
        self.inspect_layout(name);
    }

    /// Checks that the page fits a desk and a phone, with its pictures loaded, and that axe-core finds nothing serious. If `PINFEED_SCREENSHOTS`
    /// names a folder, a picture of each is kept there.
    #[track_caller]
    pub fn inspect_layout(&self, name: &str) {
        let axe = std::path::Path::new(PINFEED).with_file_name("../axe/package/axe.min.js");
        let axe = std::fs::read_to_string(axe).expect("`make test` fetches axe-core");
        for (kind, width) in [("narrow", 360), ("wide", 1100)] {
            self.resize(width, 700);
            wait_until(|| {
                self.evaluate("[...document.images].every(picture => picture.naturalWidth > 0)")
                    == true
            });
            assert!(
                self.evaluate("document.documentElement.scrollWidth").as_u64() <= Some(width),
                "{name}, {kind}"
            );
            let findings = self.evaluate(&format!("(() => {{ {axe}; return axe.run().then(all => all.violations.filter(one => ['serious', 'critical'].includes(one.impact)).map(one => one.id + one.nodes[0].html)) }})()"));
            assert_eq!(findings, json!([]), "{name}, {kind}");
            if let Some(folder) = std::env::var_os("PINFEED_SCREENSHOTS") {
                let shot =
                    self.chrome("Page.captureScreenshot", json!({"captureBeyondViewport": true}));
                let path = std::path::Path::new(&folder).join(format!("{name}-{kind}.png"));
                std::fs::write(
                    path,
                    BASE64_STANDARD.decode(shot["data"].as_str().unwrap()).unwrap(),
                )
                .unwrap();
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("The page says: {}", self.evaluate("document.body.innerText + [...document.querySelectorAll('input')].map(field => ` ${field.name}=${field.value}`).join('')"));
        }
        run(&format!("curl -s --noproxy * -X DELETE {}", self.session), "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
