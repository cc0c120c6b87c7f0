from collections.abc import Mapping

TABLES = {"people": "accounts.user", "attempts": "submissions.attempt", "PDFs": "submissions.storedpdf"}


def summary(rows: Mapping[str, int]) -> str:
    return ", ".join(f"{name}: {rows.get(label, 0)}" for name, label in TABLES.items())
