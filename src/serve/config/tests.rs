use super::*;

const PRINTER: &str = "[printers.a]\nmodel = 'LQ-310'\ndevice = 'socket://printer'\n";

#[test]
fn every_key_but_a_printers_model_and_device_has_a_safe_default() {
    let config = Config::parse(PRINTER).unwrap();
    assert!(config.listen.ip().is_loopback() && !config.advertise);
    let allows = |address: &str| config.allows(address.parse().unwrap());
    assert_eq!(
        ["127.0.0.1", "::ffff:192.168.1.5", "198.51.100.7"].map(allows),
        [true, true, false]
    );
}

#[test]
fn a_mistake_is_named_with_its_place_or_its_cure() {
    for (text, complaint) in [
        (format!("\nlisen = 1\n{PRINTER}"), "line 2: unknown field `lisen`"),
        (format!("version = 2\nnew = 1\n{PRINTER}"), "upgrade pinfeed"),
        (format!("password = 'plain'\n{PRINTER}"), "--set-password"),
        (format!("allow = ['office']\n{PRINTER}"), "192.168.1.0/24"),
        (format!("{PRINTER}options = {{ cpi = 'wide' }}"), "printer a: cpi cannot be"),
        (PRINTER.replace("socket:", "smb:"), "file:, usb:"),
        (PRINTER.replace("socket:", "lpd:"), "lpd://HOST/QUEUE"),
        (PRINTER.replace(".a]", ".'../a']"), "cannot name a printer"),
    ] {
        let fault = Config::parse(&text).err().unwrap();
        assert!(fault.contains(complaint), "{fault}");
    }
}

#[test]
fn an_edit_keeps_comments_and_other_keys() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("serve.toml");
    std::fs::write(&path, format!("# ours\n{PRINTER}raw_port = 9100\noptions = {{ cpi = 12 }}\n"))
        .unwrap();
    set_printer(&path, "a", ["epson-fx-890", "pinfeed:"], &[("PageSize", "A4")], false).unwrap();
    set_printer(&path, "b", ["epson-fx-890", "pinfeed:"], &[], false).unwrap();
    let start = super::Start { file: Some(path.clone()), ..Default::default() };
    let (config, _) = start.load().unwrap();
    assert_eq!(
        (&config.printers[0].options[..], config.printers[0].raw_port),
        (&["PageSize=A4".to_owned()][..], Some(9100))
    );
    assert!(
        config.printers.len() == 2 && std::fs::read_to_string(&path).unwrap().starts_with("# ours")
    );
}
