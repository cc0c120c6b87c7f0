import logging
import re

# Whoever knows a report's address can open its verification page.
_TOKEN = re.compile(r"(/r/)[\w-]+")


class DiscreetFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _TOKEN.sub(r"\1…", super().format(record))
