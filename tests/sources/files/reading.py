"""Write a file and read it as the workflow would."""

from functools import cache

import openpyxl

from erpt.config.files import FileSource
from erpt.config.load import load_settings
from erpt.sources.files.folder import read_folder
from erpt.sources.files.named import read_named


@cache
def catalogue():
    return load_settings({"data": "demo"}).catalogue


def write(path, content):
    """Text, bytes, or a workbook as rows by sheet."""
    if isinstance(content, dict):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def named(series, path, **options):
    return read_named(series, FileSource(path=str(path), **options), catalogue())


def folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(exist_ok=True)
        write(path / name, content)
    return read_folder(path, catalogue())


def values(frame):
    return dict(zip(frame["period"], frame["value"], strict=True))


def by_series(frame):
    return {key: values(rows) for key, rows in frame.groupby(["series", "geo"])}
