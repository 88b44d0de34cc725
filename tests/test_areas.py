import pycountry
import pytest

from erpt.areas import EU, EURO_SINCE, NAMES, area_code, name_in_prose


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        ("EL", ["GR", "el", "GRC", "greece"]),
        ("UK", ["GB", "gbr", "the United Kingdom"]),
        ("PL", ["POL", " Poland "]),
        ("EA", ["XM", "U2", "ea20", "Euro area", "eurozone"]),
        ("TR", ["Türkiye", "turkiye", "Turkey"]),
        ("KR", ["South Korea", "south_korea", "Korea, Republic of"]),
        ("CZ", ["Czechia", "Czech Republic"]),
        ("NA", ["NA", "Namibia"]),
        (None, ["", "Atlantis", "EU", "616", "Pol and"]),
    ],
)
def test_codes_and_names_are_understood(code, spellings):
    assert {area_code(text) for text in spellings} == {code}


def test_every_country_has_one_code_and_its_own_name():
    codes = {area_code(country.alpha_3) for country in pycountry.countries}
    assert codes == NAMES.keys() - {"EA", "WORLD", "XK"}
    assert all(area_code(name_in_prose(code)) == code for code in NAMES)
    assert len(EU) == 27
    assert EURO_SINCE.keys() < EU.keys()


def test_names_in_prose():
    prose = [name_in_prose(code) for code in ("NL", "EA", "US", "RU", "DO", "Atlantis")]
    assert ", ".join(prose) == (
        "the Netherlands, the euro area, the United States, Russia, "
        "the Dominican Republic, Atlantis"
    )
