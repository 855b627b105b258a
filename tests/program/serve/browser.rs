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

impl Browser {
    pub fn start() -> Self {
        let mut driver = command("chromedriver --port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| {
                Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_owned())
            })
            .unwrap();
        let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --no-proxy-server --hide-scrollbars";
        let mut flags: Vec<&str> = quiet.split(' ').collect();
        flags.push(
            "--host-resolver-rules=MAP office.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost",
        );
        flags.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let mut browser = Self { driver, session: format!("http://127.0.0.1:{port}/session") };
        let wanted = json!({"acceptInsecureCerts": true, "goog:chromeOptions": {"args": flags}});
        let started = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session +=
            &format!("/{}", started["sessionId"].as_str().unwrap_or_else(|| panic!("{started}")));
        browser
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let answer = run(
            &format!(
                "curl -s --noproxy * -H Content-Type:application/json -d @- {}{path}",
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

    #[track_caller]
    pub fn click(&self, label: &str) {
        self.act(
            &format!("//*[self::button or self::a or self::option][normalize-space()='{label}']"),
            "click",
            json!({}),
        );
    }

    #[track_caller]
    pub fn fill(&self, field: &str, text: &str) {
        self.act(&format!("//input[@name='{field}']"), "value", json!({"text": text}));
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        wait_until(|| {
            self.evaluate("document.body.innerText")
                .as_str()
                .is_some_and(|shown| shown.contains(text))
        });
    }

    /// Checks that the page fits a desk and a phone, with its pictures loaded. If `PINFEED_SCREENSHOTS`
    /// names a folder, a picture of each is kept there.
    #[track_caller]
    pub fn inspect_layout(&self, name: &str) {
        for (kind, width) in [("narrow", 360), ("wide", 1100)] {
            let chrome = |command: &str, parameters: Value| {
                self.post("/goog/cdp/execute", json!({"cmd": command, "params": parameters}))
            };
            chrome(
                "Emulation.setDeviceMetricsOverride",
                json!({"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false}),
            );
            wait_until(|| {
                self.evaluate("[...document.images].every(picture => picture.naturalWidth > 0)")
                    == true
            });
            assert!(
                self.evaluate("document.documentElement.scrollWidth").as_u64() <= Some(width),
                "{name}, {kind}"
            );
            if let Some(folder) = std::env::var_os("PINFEED_SCREENSHOTS") {
                let shot = chrome("Page.captureScreenshot", json!({"captureBeyondViewport": true}));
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
        run(&format!("curl -s --noproxy * -X DELETE {}", self.session), "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
