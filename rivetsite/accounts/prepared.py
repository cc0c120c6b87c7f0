"""The commonest queries. Building one takes Django ten times as long as running it, so it is built once."""

import inspect
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from importlib import import_module
from itertools import count, islice
from typing import Any, Generic, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import BigIntegerField, Model, QuerySet

from rivetsite.accounts.models import User

Row = TypeVar("Row", bound=Model)

_STAND_INS = range(2_000_000_000, 2_000_000_010)
"""For the arguments, while the SQL is built. No query holds such a number of its own."""
_PLACES = {spelled: place for place, number in enumerate(_STAND_INS) for spelled in (number, str(number))}


class _Table:
    """The columns of one model in a row of the answer."""

    def __init__(self, model: Any, path: str) -> None:
        self.model, self.path = model, path
        self.fields = model._meta.concrete_fields
        self.names = [field.attname for field in self.fields]
        self.pk_place = self.fields.index(model._meta.pk)
        database = connections[DEFAULT_DB_ALIAS]
        columns = (field.get_col(model._meta.db_table) for field in self.fields)
        self.converters = [
            (place, convert, column)
            for place, column in enumerate(columns)
            for convert in (*database.ops.get_db_converters(column), *column.get_db_converters(database))
        ]

    def read(self, row: Iterator[Any], database: BaseDatabaseWrapper) -> Any:
        values = list(islice(row, len(self.names)))
        if values[self.pk_place] is None:
            return None
        for place, convert, column in self.converters:
            values[place] = convert(values[place], column, database)
        return self.model.from_db(database.alias, self.names, values)


class Prepared(Generic[Row]):
    """`build` compares fields with its arguments, which are ids or strings. Only the SQL is kept, never an answer.

    `related` is as for `select_related`, but names each step, parents first.
    """

    def __init__(self, build: Callable[..., QuerySet[Row]], related: Sequence[str] = ()) -> None:
        self._build, self._related = build, related

    def all(self, *arguments: int | str) -> list[Row]:
        if any(isinstance(each, int) and abs(each) > BigIntegerField.MAX_BIGINT for each in arguments):
            return []
        sql, parameters, tables = self._statement
        if not sql:
            return []
        values = {name: arguments[_PLACES[each]] if each in _PLACES else each for name, each in parameters}
        database = connections[DEFAULT_DB_ALIAS]
        with database.cursor() as cursor:
            # Django's own cursor pastes the values in, so the server would plan the query anew each time.
            # Its log of queries cannot show a prepared one.
            if database.vendor == "postgresql" and not database.queries_logged:
                cursor.cursor = import_module("psycopg").Cursor(database.connection)
            cursor.execute(sql, values)
            return [_joined(tables, iter(row), database) for row in cursor.fetchall()]

    def first(self, *arguments: int | str) -> Row | None:
        """For a query that finds one row at most."""
        return next(iter(self.all(*arguments)), None)

    @cached_property
    def _statement(self) -> tuple[str, list[tuple[str, Any]], list[_Table]]:
        queryset = self._build(*_STAND_INS[: len(inspect.signature(self._build).parameters)])
        models: dict[str, Any] = {"": queryset.model}
        for path in self._related:
            parent, _separator, name = path.rpartition("__")
            models[path] = models[parent]._meta.get_field(name).related_model
        tables = [_Table(model, path) for path, model in models.items()]
        columns = (f"{table.path}__{name}".removeprefix("__") for table in tables for name in table.names)
        try:
            sql, parameters = queryset.values_list(*columns).query.sql_with_params()
        except EmptyResultSet:
            return "", [], []
        # For SQLite, Django rewrites named parameters much faster than positional ones.
        numbers = count()
        named = re.sub("%[%s]", lambda mark: f"%(p{next(numbers)})s" if mark[0] == "%s" else mark[0], sql)
        return named, [(f"p{number}", each) for number, each in enumerate(parameters)], tables


class PreparedFor(Generic[Row]):
    """Likewise, for a person and at most one more argument. Of the person, `build` may read the id and the role."""

    def __init__(self, build: Callable[..., QuerySet[Row]], related: Sequence[str] = ()) -> None:
        self._by_role = {role: Prepared(partial(_with_person, build, role), related) for role in User.Role.values}

    def all(self, person: User, *arguments: int | str) -> list[Row]:
        return self._by_role[person.role].all(person.pk, *arguments)

    def first(self, person: User, *arguments: int | str) -> Row | None:
        return next(iter(self.all(person, *arguments)), None)


def _with_person(build: Callable[..., QuerySet[Row]], role: str, pk: int, other: int) -> QuerySet[Row]:
    # Its other fields are deferred, so reading one fails instead of giving a default.
    person = User.from_db(DEFAULT_DB_ALIAS, ["id", "role"], [pk, role])
    return build(*(person, other)[: len(inspect.signature(build).parameters)])


def update(row: Model, changes: Mapping[str, Any]) -> None:
    """Sets plain fields of a stored row, in memory and in the database. Like `QuerySet.update`, it sends no signal."""
    database, meta = connections[DEFAULT_DB_ALIAS], row._meta
    quoted = database.ops.quote_name
    fields = [field for field in meta.concrete_fields if field.name in changes]
    values = [field.get_db_prep_save(changes[field.name], database) for field in fields]
    columns = ", ".join(f"{quoted(str(field.column))} = %s" for field in fields)
    with database.cursor() as cursor:
        sql = f"UPDATE {quoted(meta.db_table)} SET {columns} WHERE {quoted(str(meta.pk.column))} = %s"
        cursor.execute(sql, [*values, row.pk])
        if not cursor.rowcount:
            raise DatabaseError(f"The {meta.verbose_name} to be changed is gone.")
    for name, value in changes.items():
        setattr(row, name, value)


def _joined(tables: Sequence[_Table], row: Iterator[Any], database: BaseDatabaseWrapper) -> Any:
    found = {table.path: table.read(row, database) for table in tables}
    for table in tables[1:]:
        parent, _separator, name = table.path.rpartition("__")
        if found[parent] is not None:
            found[parent]._meta.get_field(name).set_cached_value(found[parent], found[table.path])
    return found[""]
