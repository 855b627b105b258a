//! Adds and removes a named form, and chooses on its picture what the paper has already.

use crate::cups;
use crate::forms::{NewForm, choose_preprinted};
use crate::layout::preprinted::{BlankMark, Kind};
use crate::serve::file_body::file_response;
use crate::serve::life::Refused;
use crate::serve::task::Task;
use crate::serve::web::fields::Fields;
use crate::serve::web::files::{run, try_task};
use crate::serve::web::frame::Problem;
use crate::serve::web::upload::receive;
use crate::serve::web::visit::Visit;
use crate::settings::forms::{self, Description, Form as NamedForm};
use axum::Form;
use axum::extract::{Path, Request};
use axum::response::{Html, IntoResponse, Redirect, Response};
use maud::{Markup, html};
use std::io::BufReader;

/// In points: what a mark's patch has round the mark.
const ROUND_MARK: f64 = 1.5;
/// All rules are chosen together, as there are many and each is too thin to hit.
const RULES: &str = "rules";

fn ask(visit: &Visit, fields: &Fields) -> Response {
    let kinds = [
        ("blank", "A blank: the program's page with no data"),
        ("learn", "A run of at least three different pages"),
    ];
    let content = html! {
        form.card.narrow method="post" action="/set-up/form" enctype="multipart/form-data" {
            h1 { "A new form" }
            (visit.hidden_fields())
            (fields.input("Name", "name", "text", "Such as invoice"))
            (fields.input("Size", "size", "text", "Width by length with the tractor strips, such as 9.5x5.5 in inches, or 241x140mm"))
            (fields.select("The program's PDF is", "kind", kinds.map(|(value, label)| (value.into(), label.into()))))
            (fields.input("The program's PDF", "pdf", "file", "Leave it out if the program prints only the data."))
            (fields.input("A scan of the paper", "scan", "file", "For previews: PNG, JPEG or PDF. It may be left out."))
            (fields.fault(""))
            button.main { "Save the form" }
        }
    };
    visit.form_page("A new form", fields, content)
}

pub async fn new(visit: Visit) -> Result<Response, Problem> {
    visit.trusted()?;
    Ok(ask(&visit, &Fields::default()))
}

pub async fn add(visit: Visit, request: Request) -> Result<Response, Problem> {
    let (mut fields, files) = receive(&visit, request).await?;
    let [name, size] = ["name", "size"].map(|field| fields.get(field).to_owned());
    let is_taken = forms::names().iter().any(|own| own.eq_ignore_ascii_case(&name));
    fields.refuse(
        "name",
        forms::fault_in_name(&name)
            .or(is_taken.then(|| "there is a form of that name already".into())),
    );
    fields.checked(
        "size",
        Description { size: size.clone(), ..Description::default() }.checked_size(),
    );
    let path_of = |field: &str| {
        files
            .iter()
            .find(|file| file.field == field)
            .map(|file| file.document.file.path().to_owned())
    };
    let (blank, learn) =
        if fields.get("kind") == "learn" { (None, path_of("pdf")) } else { (path_of("pdf"), None) };
    let form = NewForm {
        name: name.clone(),
        size: Some(size),
        blank,
        learn,
        scan: path_of("scan"),
        ..NewForm::default()
    };
    if fields.are_right()
        && let Err(mut why) = try_task(&visit, Task::SaveForm(form)).await
    {
        let is_scans = path_of("scan").is_some_and(|path| why.contains(&*path.to_string_lossy()));
        for file in &files {
            why = why.replace(&*file.document.file.path().to_string_lossy(), &file.name);
        }
        let field = if is_scans {
            "scan"
        } else if why.contains("blank") {
            "pdf"
        } else {
            ""
        };
        fields.refuse(field, Some(why.replace("use --learn", "say that it is a run")));
    }
    offer_to_dialogs().await;
    Ok(if fields.are_right() {
        Redirect::to(&format!("/set-up/forms/{name}")).into_response()
    } else {
        ask(&visit, &fields)
    })
}

/// Those of each page of its blank.
pub async fn marks_of(visit: &Visit, form: &NamedForm) -> Result<Vec<Vec<BlankMark>>, Problem> {
    let file = run(visit, Task::Marks(form.name.clone())).await?;
    Ok(serde_json::from_reader(BufReader::new(file))
        .map_err(|error| Refused::Disk(error.into()))?)
}

fn choice_of(mark: &BlankMark) -> String {
    if mark.kind == Kind::Rule { RULES.into() } else { mark.place() }
}

/// Each mark has a patch over it that is a check box, so the choice needs no script.
fn sheet(form: &NamedForm, page: usize, marks: &[BlankMark]) -> Markup {
    let [width, length] = [form.size.0, form.size.1].map(|side| side.in_points());
    let mut marks: Vec<&BlankMark> = marks.iter().filter(|mark| mark.kind != Kind::Rule).collect();
    // Small ones lie over large ones.
    marks.sort_by_key(|mark| mark.kind == Kind::Text);
    html! {
        svg.sheet.marks viewBox={ "0 0 " (width) " " (length) } role="group" aria-label={ "Page " (page) " of the blank" } {
            image href={ "/set-up/forms/" (form.name) "/" (page) } width=(width) height=(length) {}
            @for mark in marks {
                @let area = mark.bounds().inset(ROUND_MARK);
                foreignObject x=(area.x0) y=(area.y0) width=(area.width()) height=(area.height()) {
                    input type="checkbox" name="on-paper" value=(choice_of(mark)) aria-label=(mark.label()) checked[form.description.proposed_choice().leaves_out(mark)];
                }
            }
        }
    }
}

pub async fn page(visit: Visit, Path(name): Path<String>) -> Result<Html<String>, Problem> {
    visit.trusted()?;
    let path = format!("/set-up/forms/{name}");
    let form = NamedForm::named(&name);
    let pages = match &form {
        Ok(form) => marks_of(&visit, form).await?,
        Err(_) => Vec::new(),
    };
    let content = html! {
        h1 { "The form " (name) }
        @match &form {
            Err(error) => p.warning { (error) },
            Ok(form) if pages.is_empty() => p { (form.size.0) " by " (form.size.1) ". It has no blank, so all of each page prints." },
            Ok(form) => (visit.form(&path, html! {
                @if form.description.is_unconfirmed {
                    p.warning { "This text was the same on every page of the run, but some of it may be data, such as terms or a currency. All of it prints until you save the choice." }
                }
                p { "Choose what the paper has already. Press a field or a picture to change it." }
                p { span.key.on-paper { "Green" } " is on the paper, and is left out. " span.key { "Orange" } " prints." }
                @let rules = || pages.iter().flatten().filter(|mark| mark.kind == Kind::Rule);
                @if rules().next().is_some() {
                    label.tick { input type="checkbox" name="on-paper" value=(RULES) checked[rules().any(|rule| form.description.choice().leaves_out(rule))]; "The lines and boxes are on the paper" }
                }
                div.sheets tabindex="0" role="region" aria-label="The blank" { @for (page, marks) in (1..).zip(&pages) { (sheet(form, page, marks)) } }
                p.buttons { button.main { "Save the choice" } }
            })),
        }
        div.buttons { (visit.form(&format!("{path}/remove"), html! { button data-asks={ "Remove the form " (name) "?" } { "Remove the form" } })) }
    };
    Ok(visit.page(&format!("The form {name}"), content))
}

pub async fn picture(
    visit: Visit,
    Path((name, page)): Path<(String, std::num::NonZeroUsize)>,
) -> Result<Response, Problem> {
    visit.trusted()?;
    Ok(file_response(run(&visit, Task::BlankPicture(name, page.get())).await?, "blank.png", false))
}

pub async fn choose(
    visit: Visit,
    Path(name): Path<String>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let form = NamedForm::named(&name)?;
    let marks = marks_of(&visit, &form).await?.concat();
    let is_on_paper =
        move |mark: &BlankMark| fields.sent.contains(&("on-paper".into(), choice_of(mark)));
    let saved =
        tokio::task::spawn_blocking(move || choose_preprinted(&form, &marks, is_on_paper)).await;
    saved.map_err(|error| Refused::Disk(error.into()))??;
    Ok(Redirect::to("/set-up"))
}

pub async fn remove(
    visit: Visit,
    Path(name): Path<String>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let is_it =
        |form: &Option<String>| form.as_ref().is_some_and(|form| form.eq_ignore_ascii_case(&name));
    let is_usual =
        visit.server.config.printers.iter().any(|printer| is_it(&printer.traits().usual_form));
    let own = name.clone();
    let in_cups = tokio::task::spawn_blocking(move || cups::users_of_form(&own)).await;
    if is_usual
        || in_cups.is_ok_and(|users| users.is_ok_and(|users| !users.is_empty()))
        || visit.server.spooler.queues().jobs().any(|job| !job.is_finished() && is_it(&job.form))
    {
        return Err(Refused::NotPossible(
            "a printer has this as its usual form, or a job waits for it; change that first",
        )
        .into());
    }
    forms::remove(&name)?;
    offer_to_dialogs().await;
    Ok(Redirect::to("/set-up"))
}

/// The service has no right to change CUPS's queues, and leaves this to the unit `pinfeed-forms.path`.
async fn offer_to_dialogs() {
    let _ = tokio::task::spawn_blocking(crate::cups::offer_forms).await;
}
