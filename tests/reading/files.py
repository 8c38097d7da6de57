"""Files for the reader's tests, made in memory."""

import datetime
import io
from pathlib import Path

from solver.inputs.reading import ReadOptions, put_in, read_table
from solver.inputs.tables import DayTables, Table, check_tables

ORDER_FILES = Path(__file__).parents[1] / "fixtures" / "order-files"
FLEET = Table.from_records(
    [{"id": "van", "capacity": "100", "speed_kmh": "30", "cost_per_km": "1", "late_cost_per_min": "1"}]
)


def read(content, name="orders", mapping=None, **answers):
    answers = {key.replace("_", "-") if key != "service_min" else key: value for key, value in answers.items()}
    return read_table(content, "file", name, ReadOptions(mapping or {}, answers))


def cells(content, *columns, **options):
    """Some columns of a file that is read with no question left open; each row is joined by spaces."""
    reading = read(content, **options)
    assert reading.usable, (reading.faults, reading.open_questions)
    table = put_in(DayTables(), reading)[0].table(reading.name)
    return [" ".join(row) for row in zip(*map(table.column, columns), strict=True)]


def column(header, *values, separator="\t"):
    """A table of orders with this one column beside their coordinates."""
    rows = [["x", "y", *header.split("&")], *(["1", "1", *value.split("&")] for value in values)]
    return "\n".join(separator.join(f'"{cell}"' if separator in cell else cell for cell in row) for row in rows)


def report(content, depot=(0, 0), **options):
    return check_tables(put_in(DayTables(vehicle_table=FLEET, depot=depot), read(content, **options))[0])


def account(reading):
    """All that the user is told."""
    questions = [question.text for question in reading.questions]
    return "\n".join([*reading.assumed, *reading.warnings, *questions, *map(str, reading.faults)])


def xlsx(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    return saved(book)


def xls(**sheets):
    import xlwt

    book = xlwt.Workbook()
    clock = xlwt.easyxf(num_format_str="hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for at, row in enumerate(rows):
            for place, value in enumerate(row):
                sheet.write(at, place, value, *[clock] * isinstance(value, datetime.time))
    return saved(book)


def ods(**sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        book.spreadsheet.addElement(sheet)
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                if isinstance(value, datetime.time):
                    cell = table.TableCell(valuetype="time", timevalue=value.strftime("PT%HH%MM%SS"))
                elif isinstance(value, str):
                    cell = table.TableCell(valuetype="string")
                    cell.addElement(text.P(text=value))
                else:
                    cell = table.TableCell(valuetype="float", value=value)
                line.addElement(cell)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
