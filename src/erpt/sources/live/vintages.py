"""Raw replies on disk. A vintage is a folder that is complete in itself and never changed."""

import hashlib
import json
import re
import shutil
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from erpt.errors import InputError
from erpt.sources.live.answer import Answer, Held, Question
from erpt.sources.live.vintage_names import MANIFEST, NAME_FORMAT, vintage_names

FORMAT = 1


@dataclass(frozen=True)
class Vintage:
    name: str
    answers: Held


def save(raw: Path, answers: Held) -> Vintage:
    """Write a new vintage, which appears whole or not at all."""
    name = _next_name(raw)
    partial = raw / f".{name}.partial"
    try:
        partial.mkdir(parents=True, exist_ok=True)
        replies = [_write_reply(partial, *k, codes) for k, codes in _by_reply(answers).items()]
        manifest = {"format": FORMAT, "vintage": name, "replies": replies}
        (partial / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n")
        partial.rename(raw / name)
    except OSError as error:
        raise InputError(f"Cannot store the downloads in {raw}: {error}.") from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return Vintage(name, answers)


def load(raw: Path, name: str) -> Vintage:
    """Read a vintage, and check every file against its checksum."""
    folder = raw / name
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format"] > FORMAT:
            raise InputError(
                f"{folder} was written by a newer version of erpt. Upgrade to read it."
            )
        answers = {}
        for reply in manifest["replies"]:
            answer = _read_reply(folder, reply)
            for code in reply["codes"]:
                answers[Question(reply["provider"], reply["key"], code)] = answer
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"The vintage {folder} is damaged: {error}. Restore it, set `vintage` to another, "
            "or download afresh with `erpt refresh`."
        ) from None
    return Vintage(name, answers)


def newest(raw: Path) -> Vintage:
    """The last vintage; one without a name or answers if there is none yet."""
    names = vintage_names(raw)
    return load(raw, names[-1]) if names else Vintage("", {})


def superseded_by(raw: Path, name: str) -> str:
    """The last vintage before a refresh that led to `name`; empty if there was no refresh.

    Vintages to which `name` has only added answers are passed over.
    """
    answers = load(raw, name).answers
    for earlier in reversed([other for other in vintage_names(raw) if other < name]):
        if not load(raw, earlier).answers.items() <= answers.items():
            return earlier
    return ""


def _next_name(raw: Path) -> str:
    """Now, unless a vintage of this second or a later one exists: names must sort by age."""
    taken = [datetime.strptime(name, NAME_FORMAT) for name in vintage_names(raw)]
    now = datetime.now(UTC).replace(tzinfo=None)
    return max([now, *(moment + timedelta(seconds=1) for moment in taken)]).strftime(NAME_FORMAT)


def _by_reply(answers: Held) -> dict[tuple[str, str, Answer], list[str]]:
    """The codes that each reply answers, by provider, key and reply."""
    codes: dict[tuple[str, str, Answer], list[str]] = {}
    for question in sorted(answers):
        reply = (question.provider, question.key, answers[question])
        codes.setdefault(reply, []).append(question.code)
    return codes


def _write_reply(
    folder: Path, provider: str, key: str, answer: Answer, codes: list[str]
) -> dict[str, Any]:
    checksum = hashlib.sha256(answer.body).hexdigest()
    suffix = {b"<": "xml", b"{": "json"}.get(answer.body.lstrip()[:1], "csv")
    file = f"{provider}_{re.sub(r'[^A-Za-z0-9_.-]+', '_', key).strip('_.')}_{checksum[:8]}.{suffix}"
    (folder / file).write_bytes(answer.body)
    return {
        "provider": provider,
        "key": key,
        "codes": codes,
        "url": answer.url,
        "retrieved": answer.retrieved.isoformat(),
        "status": answer.status,
        "refusal": answer.refusal,
        "file": file,
        "sha256": checksum,
    }


def _read_reply(folder: Path, reply: dict[str, Any]) -> Answer:
    body = (folder / reply["file"]).read_bytes()
    if hashlib.sha256(body).hexdigest() != reply["sha256"]:
        raise ValueError(f"{reply['file']} does not match its checksum")
    retrieved = datetime.fromisoformat(reply["retrieved"])
    return Answer(reply["url"], reply["status"], retrieved, body, reply["refusal"])
