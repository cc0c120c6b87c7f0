"""SQL that is built once and run many times. PostgreSQL then plans it once, too."""

import json
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from importlib import import_module
from itertools import count
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BigIntegerField, QuerySet

Argument = int | str | datetime | Collection[int] | Collection[str]
Answer = TypeVar("Answer")

# These stand in for the arguments while the SQL is built. No query holds such a value of its own.
_FAR_NUMBER, _FAR_TIME = 2_000_000_000, datetime(2999, 1, 1, tzinfo=UTC)
_MARK = re.compile(r"IN \(%s\)|%[%s]")


@dataclass(frozen=True, eq=False)
class Statement:
    sql: str
    """With a `%s` for each value."""

    def rows(self, values: Sequence[Any]) -> list[tuple[Any, ...]]:
        return self._run(values, lambda cursor: list(cursor.fetchall()))

    def changed(self, values: Sequence[Any]) -> int:
        """How many rows."""
        return self._run(values, lambda cursor: int(cursor.rowcount))

    def _run(self, values: Sequence[Any], read: Callable[[Any], Answer]) -> Answer:
        database = connections[DEFAULT_DB_ALIAS]
        # Django's own cursor pastes the values in, and its log of queries cannot show a prepared one.
        if database.vendor != "postgresql" or database.queries_logged:
            with database.cursor() as cursor:
                cursor.execute(self._named, {f"p{number}": each for number, each in enumerate(values)})
                return read(cursor)
        kept = database.make_cursor(self._own_cursor(database))
        kept.execute(self._numbered, values)
        answer = read(kept)
        kept.pgresult.clear()
        return answer

    def _own_cursor(self, database: Any) -> Any:
        """One that has run the same SQL before knows how to read its columns."""
        database.close_if_health_check_failed()
        database.ensure_connection()
        cursors = vars(database).setdefault("statement_cursors", {})
        if self not in cursors or cursors[self].connection is not database.connection:
            cursors[self] = import_module("psycopg").RawCursor(database.connection)
        return cursors[self]

    @cached_property
    def _named(self) -> str:
        """For SQLite, Django rewrites named parameters much faster than positional ones."""
        numbers = count()
        return re.sub("%[%s]", lambda mark: f"%(p{next(numbers)})s" if mark[0] == "%s" else mark[0], self.sql)

    @cached_property
    def _numbered(self) -> str:
        numbers = count(1)
        return re.sub("%[%s]", lambda mark: f"${next(numbers)}" if mark[0] == "%s" else "%", self.sql)


class Select:
    """The query that `build` gives for any arguments of the same kinds as these."""

    def __init__(self, build: Callable[..., QuerySet[Any, Any]], arguments: Sequence[Argument]) -> None:
        database = connections[DEFAULT_DB_ALIAS]
        stand_ins = [_stand_in(each, place) for place, each in enumerate(arguments)]
        compiler = build(*stand_ins).query.get_compiler(connection=database, elide_empty=False)
        sql, parameters = compiler.as_sql()
        places = {form: place for place, each in enumerate(stand_ins) for form in _forms(each, database)}
        self._sources = [(places.get(each), each) for each in parameters]
        are_lists = iter([place is not None and _is_list(arguments[place]) for place, _fixed in self._sources])
        among = "= ANY(%s)" if database.vendor == "postgresql" else "IN (SELECT value FROM json_each(%s))"
        self._statement = Statement(
            _MARK.sub(lambda mark: among if "s" in mark[0] and next(are_lists) else mark[0], sql)
        )
        converters = compiler.get_converters([column for column, _sql, _alias in compiler.select])
        self._converters = [(place, each, column) for place, (row, column) in converters.items() for each in row]

    def rows(self, arguments: Sequence[Argument]) -> list[list[Any]]:
        if any(isinstance(each, int) and abs(each) > BigIntegerField.MAX_BIGINT for each in arguments):
            return []
        database = connections[DEFAULT_DB_ALIAS]
        values = [fixed if place is None else _adapted(arguments[place], database) for place, fixed in self._sources]
        rows = list(map(list, self._statement.rows(values)))
        for row in rows:
            for place, convert, column in self._converters:
                row[place] = convert(row[place], column, database)
        return rows


def _is_list(argument: Argument) -> bool:
    return isinstance(argument, Collection) and not isinstance(argument, str)


def _stand_in(argument: Argument, place: int) -> Argument:
    if isinstance(argument, datetime):
        return _FAR_TIME + timedelta(days=place)
    return [_FAR_NUMBER + place] if _is_list(argument) else _FAR_NUMBER + place


def _forms(stand_in: Any, database: BaseDatabaseWrapper) -> tuple[Any, ...]:
    """What a field may have made of it."""
    if isinstance(stand_in, datetime):
        return (_adapted(stand_in, database),)
    (number,) = stand_in if _is_list(stand_in) else [stand_in]
    return number, str(number)


def _adapted(argument: Any, database: BaseDatabaseWrapper) -> Any:
    if isinstance(argument, datetime):
        return database.ops.adapt_datetimefield_value(argument)
    if _is_list(argument):
        return list(argument) if database.vendor == "postgresql" else json.dumps(list(argument))
    return argument
