"""The report's typeface, from a package, so that it looks the same on every machine."""

from importlib.resources import files

FAMILY = "Source Sans Pro"
FILES = {
    weight: str(files("font_source_sans_pro") / "files" / f"SourceSansPro-{face}.ttf")
    for weight, face in ((400, "Regular"), (600, "Semibold"))
}
