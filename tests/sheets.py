"""Spreadsheets made as a user would make them."""

from io import BytesIO

from openpyxl import Workbook


def workbook(rows, *, merged=(), epoch=None, **more_sheets):
    book = Workbook()
    book.epoch = epoch or book.epoch
    book.remove(book.active)
    for title, content in {"Sheet1": rows, **more_sheets}.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    for cells in merged:
        book["Sheet1"].merge_cells(cells)
    return saved(book)


def saved(book):
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def cells(text):
    """The rows of comma-separated text, with numbers as numbers and no empty cells."""
    return [
        [int(cell) if cell.isdigit() else cell or None for cell in line.split(",")]
        for line in text.splitlines()
    ]
