//! A sheet of an XLSX workbook as cells.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::limits::{MOST_CELLS, MOST_COLUMNS, MOST_UNPACKED_BYTES, too_many, unpacks_too_large};
use super::sheet::{Cell, Sheet, numbers_in, shorten};
use super::{Choice, Fault, Inquiry};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The container of old workbooks, and of new ones with a password.
const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];
const MOST_SHEETS: usize = 200;
/// How much of each sheet is read to see whether it has data.
const GLANCE_CELLS: usize = 2000;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(COMPOUND_FILE)
}

pub fn read(bytes: &[u8], inquiry: &mut Inquiry) -> Result<Sheet, Fault> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(
            "This workbook is in the old XLS format, or has a password. Save it as XLSX without one.".into(),
        );
    }
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = choose_sheet(&mut workbook, inquiry)?;
    read_sheet(&mut workbook, &name, usize::MAX)
}

fn damaged(_cause: impl std::error::Error) -> Fault {
    "This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.".to_owned()
}

/// The declared sizes refuse an honest file at once. They can lie, so each part is then measured.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > u128::from(MOST_UNPACKED_BYTES)) {
        return Err(unpacks_too_large());
    }
    let mut room = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let mut part = BufReader::new(archive.by_index(index).map_err(damaged)?.take(room + 1));
        let mut start = Vec::new();
        part.by_ref().take(4096).read_to_end(&mut start).map_err(damaged)?;
        check_declared_texts(&String::from_utf8_lossy(&start))?;
        let size = start.len() as u64 + io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(unpacks_too_large)?;
    }
    Ok(())
}

/// The reader sets memory aside for as many texts as the workbook says it has.
fn check_declared_texts(xml: &str) -> Result<(), Fault> {
    let Some((_, rest)) = xml.split_once("uniqueCount") else { return Ok(()) };
    let declared = rest.split(['"', '\'']).nth(1).unwrap_or_default();
    match numbers_in(declared)[..] {
        [count] if count as usize <= MOST_CELLS => Ok(()),
        _ => Err(too_many(MOST_CELLS, "cells")),
    }
}

fn choose_sheet(workbook: &mut Workbook, inquiry: &mut Inquiry) -> Result<String, Fault> {
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    match sheets.len() {
        0 => return Err("The workbook has no sheet of cells.".to_owned()),
        count if count > MOST_SHEETS => {
            return Err(format!("The workbook is over the limit of {MOST_SHEETS} sheets."));
        }
        _ => {}
    }
    let with_data: Vec<usize> = (0..sheets.len())
        .filter(|&index| sheets[index].visible == SheetVisible::Visible)
        .filter(|&index| sheets.len() > 1 && has_data(workbook, &sheets[index].name))
        .collect();
    let options = sheets.iter().map(|sheet| (sheet.name.clone(), shorten(&sheet.name))).collect();
    let question = (with_data.len() > 1).then(|| "Several sheets hold numbers. Which is meant?".to_owned());
    let guess = with_data.first().copied().unwrap_or(0);
    let name = &sheets[inquiry.choose(Choice::among("sheet", "Sheet", options, guess).open(question))?].name;
    if with_data.len() < 2 && sheets.len() > 1 {
        inquiry.remark(format!("Only the sheet “{}” was read.", shorten(name)));
    }
    Ok(name.clone())
}

/// A cover sheet has a number or two, and a table has more.
fn has_data(workbook: &mut Workbook, name: &str) -> bool {
    let numbers =
        |sheet: Sheet| sheet.rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.is_numeric()).count();
    read_sheet(workbook, name, GLANCE_CELLS).map_or(true, |sheet| numbers(sheet) > 2)
}

/// Cell by cell, because a range would fill the whole rectangle between two stray cells.
fn read_sheet(workbook: &mut Workbook, name: &str, most_cells: usize) -> Result<Sheet, Fault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut sheet, mut number, mut cells) = (Sheet::default(), 0, Vec::new());
    let mut text_room = MOST_UNPACKED_BYTES;
    for _ in 0..most_cells {
        let Some(found) = reader.next_cell().map_err(damaged)? else { break };
        let ((row, column), cell) = (found.get_position(), cell_of(found.get_value()));
        let (row, column) = ((row as usize).saturating_add(1), column as usize);
        match &cell {
            Cell::Empty => continue,
            _ if column >= MOST_COLUMNS => return Err(too_many(MOST_COLUMNS, "columns")),
            // One long text may be shared by every cell.
            Cell::Text(text) => {
                text_room = text_room.checked_sub(text.len() as u64).ok_or_else(unpacks_too_large)?
            }
            Cell::Number(_) => {}
        }
        if row != number {
            sheet.push(number, std::mem::take(&mut cells))?;
            number = row;
        }
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        cells[column] = cell;
    }
    sheet.push(number, cells)?;
    Ok(sheet)
}

fn cell_of(value: &DataRef) -> Cell {
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(whole) => Cell::Number(*whole as f64),
        DataRef::Float(value) if value.is_finite() => Cell::Number(*value),
        DataRef::Float(_) => Cell::of_text("#NUM!"),
        DataRef::SharedString(text) => Cell::of_text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::of_text(text)
        }
        DataRef::Bool(flag) => Cell::of_text(if *flag { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => Cell::of_text(&error.to_string()),
        DataRef::DateTime(time) if time.is_datetime() && (0.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            Cell::of_text(&format!("{year}-{month:02}-{day:02}"))
        }
        DataRef::DateTime(_) => Cell::of_text("#VALUE!"),
    }
}
