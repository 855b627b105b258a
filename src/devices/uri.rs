//! The parts of CUPS's device URIs.

const RAW_PORT: u16 = 9100;

/// `HOST:PORT`, from what follows `socket:` up to any query.
pub fn socket_address(place: &str) -> String {
    with_port(place, RAW_PORT)
}

/// `HOST:PORT`, with the `usual` port if the place has none.
pub fn with_port(place: &str, usual: u16) -> String {
    let place = place.trim_matches('/');
    let place = place.rsplit('@').next().unwrap_or(place);
    let has_port = place.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
    if has_port { place.into() } else { format!("{place}:{usual}") }
}

/// Hides the password in a URI, which would otherwise land in logs and scroll-back.
pub fn without_password(argument: &str) -> String {
    let parts = argument
        .split_once("://")
        .and_then(|(scheme, rest)| Some((scheme, rest.rsplit_once('@')?)));
    match parts.and_then(|(scheme, (login, place))| Some((scheme, login.split_once(':')?.0, place)))
    {
        Some((scheme, user, place)) => format!("{scheme}://{user}:PASSWORD@{place}"),
        None => argument.into(),
    }
}
