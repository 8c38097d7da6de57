"""The one reader: from the files that dispatchers have to canonical tables.

bytes → text or workbook → grid → sheet (its header found) → draft (its columns given roles) → table
"""

from solver.reading.combining import put_in
from solver.reading.day_files import is_vrplib, read_day, read_day_tables, read_file
from solver.reading.log import Question
from solver.reading.reader import Reading, ReadOptions, read_table

__all__ = [
    "Question",
    "ReadOptions",
    "Reading",
    "is_vrplib",
    "put_in",
    "read_day",
    "read_day_tables",
    "read_file",
    "read_table",
]
