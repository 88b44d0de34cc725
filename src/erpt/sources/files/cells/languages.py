"""Names of months and countries in the languages of Europe, from Unicode's locale data."""

from collections.abc import Collection
from functools import cache

from babel import Locale

from erpt.sources.files.sheet import folded

LANGUAGES = (
    *("en", "de", "fr", "es", "it", "pt", "nl", "pl", "cs", "sk", "hu", "ro", "sv", "da", "nb"),
    *("fi", "et", "lv", "lt", "sl", "hr", "bg", "el", "ru", "uk", "tr", "is", "ca", "sr_Latn"),
)
NOT_IN_THE_LOCALES = {"de": {"mrz": 3, "maerz": 3, "janner": 1}, "es": {"set": 9, "setiembre": 9}}


def is_month(name: str) -> bool:
    """`name` is folded. English comes first, so that most files load no other language."""
    return any(name in _months(language) for language in LANGUAGES)


def are_english(names: Collection[str]) -> bool:
    return all(name in _months("en") for name in names)


def month_numbers(names: Collection[str]) -> dict[str, int]:
    """By one column's names, as a whole: `listopad` is October in Croatian, November in Czech.

    A name is left out if the languages that could have written the column disagree on it.
    """
    if are_english(names):
        return _months("en")
    known = [_months(language) for language in LANGUAGES]
    fitting = [months for months in known if all(name in months for name in names)] or known
    meanings = {name: {months[name] for months in fitting if name in months} for name in names}
    return {name: numbers.pop() for name, numbers in meanings.items() if len(numbers) == 1}


@cache
def country_names() -> dict[str, str]:
    """ISO codes by folded name. The euro area is EZ."""
    locales = (Locale.parse(language) for language in reversed(LANGUAGES))
    return {folded(name): code for locale in locales for code, name in locale.territories.items()}


@cache
def _months(language: str) -> dict[str, int]:
    """Whole names and abbreviations, and their first three or four letters where these tell."""
    contexts = Locale.parse(language).months.values()
    whole = {
        folded(name).removeprefix("de ").strip("."): number
        for context in contexts
        for width in ("wide", "abbreviated")
        for number, name in context[width].items()
    }
    starts: dict[str, set[int]] = {}
    for name, number in whole.items():
        for length in (3, 4):
            starts.setdefault(name[:length], set()).add(number)
    short = {start: numbers.pop() for start, numbers in starts.items() if len(numbers) == 1}
    return short | whole | NOT_IN_THE_LOCALES.get(language, {})
