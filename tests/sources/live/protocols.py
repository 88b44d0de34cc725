"""The providers' protocols, as strict as the real services. Knows nothing of the package."""

import csv
import io
import itertools
import json
import re
from dataclasses import dataclass, field
from functools import cache
from xml.sax.saxutils import escape

from tests.shared_data import SHARED

STS = "freq indic_bt nace_r2 s_adj unit geo"
EUROSTAT_DIMENSIONS = {
    "prc_hicp_minr": "freq unit coicop18 geo",
    "prc_hicp_midx": "freq unit coicop geo",
    "namq_10_gdp": "freq unit s_adj na_item geo",
    "naidq_10_gdp": "freq unit s_adj na_item geo",
    "sts_inpr_m": STS,
    "sts_inpp_m": STS,
    "sts_inppd_m": STS,
    "ext_st_27_2020msbec": "freq stk_flow indic_et partner bclas_bec geo",
    "ert_bil_eur_m": "freq statinfo unit currency",
    "ert_eff_ic_m": "freq exch_rt unit geo",
    "irt_st_m": "freq int_rt geo",
}
ECB_DIMENSIONS = {
    "HICP": "FREQ REF_AREA ADJUSTMENT ICP_ITEM DATA_PROVIDER ICP_SUFFIX",
    "EXR": "FREQ CURRENCY CURRENCY_DENOM EXR_TYPE EXR_SUFFIX",
    "FM": "FREQ REF_AREA CURRENCY PROVIDER_FM INSTRUMENT_FM PROVIDER_FM_ID DATA_TYPE_FM",
    "EST": "FREQ BENCHMARK_ITEM DATA_TYPE_EST",
    "EON": "FREQ EONIA_BANK EONIA_ITEM",
}
BIS_COLUMNS = {  # dimensions, and attributes that come before the period
    "WS_EER": ("FREQ EER_TYPE EER_BASKET REF_AREA", {"COLLECTION": "A", "TITLE_TS": "Broad, 64"}),
    "WS_LONG_CPI": ("FREQ REF_AREA UNIT_MEASURE", {}),
}
FRED_KEY = "0123456789abcdef0123456789abcdef"
SDMX = "http://www.sdmx.org/resources/sdmxml/schemas/v2_1"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


@dataclass
class Reply:
    status: int
    body: bytes
    headers: dict = field(default_factory=dict)


def page(status, words):
    return Reply(status, f"<!DOCTYPE html><html><body><h1>{words}</h1></body></html>".encode())


def fault(status, code, words):
    text = f"<faultcode>{code}</faultcode><faultstring>{escape(words)}</faultstring>"
    return Reply(status, f'<S:Fault xmlns:S="{SOAP}">{text}</S:Fault>'.encode())


def problem(detail):
    body = json.dumps({"title": "Not Found", "status": 404, "detail": detail})
    return Reply(404, body.encode(), {"Content-Type": "application/problem+json"})


def sdmx_error(status, code, words):
    text = f'<m:ErrorMessage code="{code}"><m:Text>{words}</m:Text></m:ErrorMessage>'
    return Reply(status, f'<m:Error xmlns:m="{SDMX}/message">{text}</m:Error>'.encode())


def queued(job):
    text = f"<queued><id>{job}</id><status>SUBMITTED</status></queued>"
    return Reply(200, f'<e:Envelope xmlns:e="{SOAP}"><e:Body>{text}</e:Body></e:Envelope>'.encode())


def job_status(job, state):
    text = f"<n:status><n:key>{job}</n:key><n:status>{state}</n:status></n:status>"
    return Reply(200, f'<e:Envelope xmlns:e="{SOAP}" xmlns:n="a">{text}</e:Envelope>'.encode())


@cache
def listed_codes():
    """Eurostat's own code lists by dataset and dimension, where they are at hand."""
    path = SHARED / "providers/eurostat/allowed_codes_2026.json"
    lists = json.loads(path.read_bytes()) if path.exists() else {}
    return {dataset.lower(): entry["codes"] for dataset, entry in lists.items()}


def eurostat(held, retired, dataset, key, query):
    """`held` maps `dataset/KEY` to rows of period, value and flag."""
    if dataset.lower() not in EUROSTAT_DIMENSIONS:
        return fault(404, 100, f"ERR_NOT_FOUND_4: {dataset} is not available for dissemination.")
    dimensions = EUROSTAT_DIMENSIONS[dataset.lower()].split()
    parts = [part.split("+") for part in key.split(".")]
    if len(parts) != len(dimensions):
        return fault(400, 140, "INVALID_QUERY_NB_FILTERS: Incorrect number of filters")
    if query != {"format": "SDMX-CSV"}:
        return fault(400, 140, f"INVALID_URL_VALUE: {query}")
    unknown = [
        f"{dimension.upper()}={code}"
        for dimension, codes in zip(dimensions, parts, strict=True)
        for code in codes
        if code in retired or not _is_listed(held, dataset.lower(), dimension, code)
    ]
    if unknown:
        words = f"The following values for dimension are not allowed: {', '.join(unknown)}."
        return fault(400, 150, f"INVALID_QUERY_DIMENSION_VALUE: Query is invalid. {words}")
    header = ["DATAFLOW", "LAST UPDATE", *dimensions]
    rows = [[*header, "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG", "CONF_STATUS"]]
    for codes, observations in _matching(held, dataset.lower(), parts):
        lead = [f"ESTAT:{dataset.upper()}(1.0)", "09/10/26 23:00:00", *codes]
        rows += [[*lead, period, value, flag, ""] for period, value, flag in observations]
    return Reply(200, _csv(rows))


def ecb(held, flow, key, query):
    if flow not in ECB_DIMENSIONS:
        return problem("No results found.")
    dimensions = ECB_DIMENSIONS[flow].split()
    parts = [part.split("+") for part in key.split(".")]
    if len(parts) != len(dimensions) or key != key.upper() or query:
        return page(400, "Your access has been blocked due to security concerns")
    series = [
        _generic_series(zip(dimensions, codes, strict=True), observations)
        for codes, observations in _matching(held, flow, parts)
    ]
    if not series:
        return problem('No Series was returned for the query: <?xml version="1.0"?><DataQuery/>')
    text = (
        f'<m:GenericData xmlns:m="{SDMX}/message" xmlns:c="{SDMX}/common" '
        f'xmlns:g="{SDMX}/data/generic"><m:Header><m:ID>1</m:ID><m:Test>false</m:Test>'
        '<m:Prepared>2026-01-16T08:16:20+01:00</m:Prepared><m:Sender id="ECB"/>'
        '<m:Structure structureID="S" dimensionAtObservation="TIME_PERIOD"><c:Structure><URN>'
        "urn:sdmx:org.sdmx.infomodel.datastructure.DataStructure=ECB:S(1.0)</URN></c:Structure>"
        f'</m:Structure></m:Header><m:DataSet structureRef="S">{"".join(series)}</m:DataSet>'
        "</m:GenericData>"
    )
    return Reply(200, f'<?xml version="1.0" encoding="UTF-8"?>{text}'.encode())


def bis(held, flow, key, query):
    dimensions, attributes = BIS_COLUMNS.get(flow, ("", {}))
    parts = [part.split("+") for part in key.split(".")]
    if len(parts) != len(dimensions.split()) or query.get("format") != "csv":
        return sdmx_error(400, 140, "Syntax error")
    rows = [
        [*codes, *attributes.values(), period, value or "NaN", flag.upper() or "A"]
        for codes, observations in _matching(held, flow, parts)
        for period, value, flag in observations
        if period >= query.get("startPeriod", "")
    ]
    if not rows:
        return sdmx_error(404, 100, "No results found")
    header = [*dimensions.split(), *attributes, "TIME_PERIOD", "OBS_VALUE", "OBS_STATUS"]
    return Reply(200, _csv([header, *rows]))


def fred_api(held, query):
    def error(words):
        return Reply(400, f'<error code="400" message="Bad Request.  {words}"/>'.encode())

    if query.get("api_key") != FRED_KEY:
        return error(f"The value for variable api_key is not registered: {query.get('api_key')}")
    if (observations := held.get(query.get("series_id"))) is None:
        return error("The series does not exist.")
    rows = [f'<observation date="{d}" value="{v or "."}"/>' for d, v in _dated(observations)]
    text = f'<observations count="{len(rows)}" offset="0">{"".join(rows)}</observations>'
    return Reply(200, f'<?xml version="1.0" encoding="utf-8" ?>\n{text}'.encode())


def fred_csv(held, query):
    if (observations := held.get(query.get("id"))) is None:
        return page(404, "Error - St. Louis Fed")
    return Reply(200, _csv([["observation_date", query["id"]], *_dated(observations)]))


def _is_listed(held, dataset, dimension, code):
    if (dataset, dimension, code) == ("ert_eff_ic_m", "unit", "I20"):  # newer than the lists
        return True
    if dataset in listed_codes():
        return code in listed_codes()[dataset][dimension]
    # Without the lists, a code is unknown if the dataset has it in another place only.
    keys = [name.partition("/")[2].split(".") for name in held if name.startswith(f"{dataset}/")]
    places = {key.index(code) for key in keys if code in key}
    return not places or EUROSTAT_DIMENSIONS[dataset].split().index(dimension) in places


def _matching(held, dataset, parts):
    for codes in itertools.product(*parts):
        if (name := f"{dataset}/{'.'.join(codes)}") in held:
            yield codes, held[name]


def _generic_series(codes, observations):
    key = "".join(f'<g:Value id="{dimension}" value="{code}"/>' for dimension, code in codes)
    rows = "".join(
        f'<g:Obs><g:ObsDimension value="{period}"/><g:ObsValue value="{value or "NaN"}"/>'
        f'<g:Attributes><g:Value id="OBS_STATUS" value="{flag.upper() or "A"}"/></g:Attributes>'
        "</g:Obs>"
        for period, value, flag in observations
    )
    return f"<g:Series><g:SeriesKey>{key}</g:SeriesKey>{rows}</g:Series>"


def _dated(observations):
    for period, value, _ in observations:
        month = re.sub(r"Q(\d)", lambda quarter: f"{int(quarter[1]) * 3 - 2:02d}", period)
        yield f"{month}-01"[:10], value


def _csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()
