//! A printer with buffers, which jams and drops its connection, and the paper that it prints.

use super::dice::Dice;
use super::disk::Platter;
use super::documents::{LINES, MODEL, line};
use crate::language::{Parser, UpperCodes};
use crate::machine::testing::model;
use crate::machine::{Machine, Panel, Sheet};
use crate::printer::Length;
use crate::serve::device::{Buffers, Closing, Trouble, Wire};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;

const BUFFERS: Buffers = Buffers { step: 600, depth: 900 };
const FORM: Length = Length::inches(1);

/// A form that came out whole.
pub struct PrintedForm {
    pub job: u32,
    pub document: usize,
    pub page: u64,
}

pub struct StandIn {
    seed: u64,
    /// Bytes, each with its job: those that have not left the server's machine, and those that have.
    pub under_way: VecDeque<(u8, u32)>,
    pub buffer: VecDeque<(u8, u32)>,
    /// Whether it is jammed, and if so whether it says so.
    pub jam: Option<bool>,
    pub is_dropped: bool,
    command: Vec<u8>,
    parser: Parser,
    machine: Machine,
    pub forms: Vec<PrintedForm>,
    /// The jobs whose streams have ended a form that was not whole.
    pub spoilt_by: Vec<u32>,
}

fn switched_on() -> (Parser, Machine) {
    let model = model(MODEL);
    let panel = Panel { form_length: FORM, ..Panel::default() };
    (Parser::new(&model, UpperCodes::AsCommanded), Machine::new(&model, &panel))
}

impl StandIn {
    pub fn new(seed: u64) -> Self {
        let (parser, machine) = switched_on();
        Self {
            seed,
            under_way: VecDeque::new(),
            buffer: VecDeque::new(),
            jam: None,
            is_dropped: false,
            command: Vec::new(),
            parser,
            machine,
            forms: Vec::new(),
            spoilt_by: Vec::new(),
        }
    }

    /// Prints so many bytes at most, and takes in what then has room.
    pub fn work(&mut self, bytes: usize) {
        if self.jam.is_none() {
            self.print(bytes);
        }
        let room = BUFFERS.depth as usize - self.buffer.len();
        self.buffer.extend(self.under_way.drain(..room.min(self.under_way.len())));
    }

    pub fn print(&mut self, bytes: usize) {
        let taken: Vec<(u8, u32)> = self.buffer.drain(..bytes.min(self.buffer.len())).collect();
        for of_one_job in taken.chunk_by(|a, b| a.1 == b.1) {
            self.command.extend(of_one_job.iter().map(|byte| byte.0));
            while let Some((command, length)) = self.parser.parse(&self.command, false) {
                self.machine.run(&command, 0, &self.command[..length]).unwrap();
                self.command.drain(..length);
                for sheet in self.machine.take_sheets() {
                    self.take_form(&sheet, of_one_job[0].1);
                }
            }
        }
    }

    /// What a person does after a jam. The form in the printer is thrown away.
    pub fn switch_off_and_set_top_of_form(&mut self) {
        let (parser, machine) = switched_on();
        for sheet in std::mem::replace(&mut self.machine, machine).finish().0 {
            self.read_form(&sheet);
        }
        self.parser = parser;
        self.command.clear();
        self.under_way.clear();
        self.buffer.clear();
        self.jam = None;
    }

    fn take_form(&mut self, sheet: &Sheet, job: u32) {
        assert_eq!(sheet.length, FORM, "seed {}: job {job} has moved the top of form", self.seed);
        match self.read_form(sheet) {
            Some((document, page)) => self.forms.push(PrintedForm { job, document, page }),
            None => self.spoilt_by.push(job),
        }
    }

    /// Its document and page, if it is whole. Whatever it has must be one page's, and in its place.
    fn read_form(&self, sheet: &Sheet) -> Option<(usize, u64)> {
        let mut lines = vec![String::new(); LINES + 1];
        for mark in &sheet.characters {
            let row = mark.y.exact_steps(Length::step(6));
            lines[row.unwrap_or_else(|| panic!("seed {}: a line is out of register", self.seed))
                as usize]
                .push(mark.character);
        }
        let mut numbers = lines[0].split('/');
        let document = numbers.next()?.parse().ok();
        let page = numbers.next().and_then(|page| page.parse().ok());
        let wanted: Vec<String> =
            (0..LINES).map(|at| line(document.unwrap_or(0), page.unwrap_or(0), at)).collect();
        let printed = lines.join("\n");
        assert!(
            wanted.join("\n").starts_with(printed.trim_end()),
            "seed {}: a form has {lines:?}",
            self.seed
        );
        document.zip(page).filter(|_| lines[..LINES] == wanted)
    }
}

/// One job's connection to the printer.
pub struct Cable {
    pub printer: Rc<RefCell<StandIn>>,
    pub platter: Rc<Platter>,
    pub dice: Dice,
    pub job: u32,
}

impl Cable {
    fn check(&self) -> io::Result<()> {
        let is_broken = self.printer.borrow().is_dropped || self.platter.is_killed.get();
        if is_broken { Err(io::ErrorKind::ConnectionReset.into()) } else { Ok(()) }
    }
}

impl Wire for Cable {
    fn buffers(&self) -> Buffers {
        BUFFERS
    }

    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.check()?;
        let under_way = &mut self.printer.borrow_mut().under_way;
        let taken = bytes.len().min(BUFFERS.step as usize - under_way.len());
        under_way.extend(bytes[..taken].iter().map(|&byte| (byte, self.job)));
        Ok(taken)
    }

    fn unsent(&mut self) -> io::Result<u64> {
        self.check().map(|()| self.printer.borrow().under_way.len() as u64)
    }

    fn trouble(&mut self) -> Option<Trouble> {
        (self.printer.borrow().jam == Some(true)).then_some(Trouble::Fault)
    }

    fn close(&mut self) -> Closing {
        self.dice.pick(&[Closing::Silent, Closing::Spoke, Closing::Closed, Closing::Reset]).unwrap()
    }
}
