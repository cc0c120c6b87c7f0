"""The commonest queries. Building one takes Django ten times as long as running it, so it is built once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import islice
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState

from rivetsite.accounts.models import User
from rivetsite.accounts.statements import Argument, Select, Statement

Row = TypeVar("Row", bound=Model)


class PreparedValues:
    """`build` gives a `values_list`, and compares fields with its arguments: ids, strings, times, or lists for `in`.

    Only the SQL is kept, never an answer.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Any]]) -> None:
        self._build = build
        self._select: Select | None = None

    def all(self, *arguments: Argument) -> list[list[Any]]:
        self._select = self._select or Select(self._build, arguments)
        return self._select.rows(arguments)

    def flat(self, *arguments: Argument) -> list[Any]:
        return [value for (value,) in self.all(*arguments)]


class _Table:
    """The columns of one model in a row of the answer."""

    def __init__(self, model: Any, path: str, without: Collection[str], annotations: Iterable[str]) -> None:
        self.model, self.path = model, path
        self.prefix = f"{path}__" if path else ""
        fields = [field for field in model._meta.concrete_fields if self.prefix + field.name not in without]
        self.names = [*(field.attname for field in fields), *annotations]
        self.pk_place = fields.index(model._meta.pk)

    def read(self, row: Iterator[Any]) -> Any:
        values = list(islice(row, len(self.names)))
        if values[self.pk_place] is None:
            return None
        if "from_db" in vars(self.model):
            return self.model.from_db(DEFAULT_DB_ALIAS, self.names, values)
        # As unpickling does it: `__init__` takes longer than the query.
        found, state = self.model.__new__(self.model), ModelState()
        state.adding, state.db = False, DEFAULT_DB_ALIAS
        vars(found).update(zip(self.names, values, strict=True), _state=state)
        return found


class Prepared(Generic[Row]):
    """Likewise, for whole rows. `related` is as for `select_related`, but names each step, parents first.

    `without` is as for `defer`.
    """

    def __init__(
        self, build: Callable[..., QuerySet[Row]], related: Sequence[str] = (), without: Collection[str] = ()
    ) -> None:
        self._build, self._related, self._without = build, related, without
        self._values = PreparedValues(self._columns)
        self._tables: list[_Table] = []

    def all(self, *arguments: Argument) -> list[Row]:
        return [self._joined(iter(row)) for row in self._values.all(*arguments)]

    def first(self, *arguments: Argument) -> Row | None:
        """For a query that finds one row at most."""
        return next(iter(self.all(*arguments)), None)

    def _columns(self, *stand_ins: Argument) -> QuerySet[Row, Any]:
        queryset = self._build(*stand_ins)
        models: dict[str, Any] = {"": queryset.model}
        for path in self._related:
            parent, _separator, name = path.rpartition("__")
            models[path] = models[parent]._meta.get_field(name).related_model
        self._tables = [
            _Table(model, path, self._without, () if path else queryset.query.annotation_select)
            for path, model in models.items()
        ]
        return queryset.values_list(*(table.prefix + name for table in self._tables for name in table.names))

    @cached_property
    def _links(self) -> list[tuple[int, Any]]:
        """For each related table, the place of its parent and the field that leads from there."""
        places = {table.path: place for place, table in enumerate(self._tables)}
        steps = (path.rpartition("__") for path in self._related)
        return [(places[parent], self._tables[places[parent]].model._meta.get_field(name)) for parent, _, name in steps]

    def _joined(self, row: Iterator[Any]) -> Any:
        found = [table.read(row) for table in self._tables]
        for (parent, field), child in zip(self._links, found[1:], strict=True):
            if found[parent] is not None:
                field.set_cached_value(found[parent], child)
        return found[0]


class PreparedFor(Generic[Row]):
    """Likewise, for a person and further arguments. Of the person, `build` may read the id and the role."""

    def __init__(
        self, build: Callable[..., QuerySet[Row]], related: Sequence[str] = (), without: Collection[str] = ()
    ) -> None:
        self._by_role = {
            role: Prepared(partial(_with_person, build, role), related, without) for role in User.Role.values
        }

    def all(self, person: User, *arguments: Argument) -> list[Row]:
        return self._by_role[person.role].all(person.pk, *arguments)

    def first(self, person: User, *arguments: Argument) -> Row | None:
        return next(iter(self.all(person, *arguments)), None)


class PreparedIds:
    """The ids alone of what `PreparedFor` would find."""

    def __init__(self, build: Callable[..., QuerySet[Any]]) -> None:
        def ids(role: str, *arguments: Any) -> QuerySet[Any, Any]:
            return _with_person(build, role, *arguments).values_list("pk")

        self._by_role = {role: PreparedValues(partial(ids, role)) for role in User.Role.values}

    def all(self, person: User, *arguments: Argument) -> list[int]:
        return self._by_role[person.role].flat(person.pk, *arguments)


def _with_person(build: Callable[..., QuerySet[Row]], role: str, pk: int, *others: Argument) -> QuerySet[Row]:
    # Its other fields are deferred, so reading one fails instead of giving a default.
    return build(User.from_db(DEFAULT_DB_ALIAS, ["id", "role"], [pk, role]), *others)


def prefetch(parents: Iterable[Model], name: str, query: Prepared[Any], link: str, through: str = "") -> None:
    """As `prefetch_related_objects` for one list. `query` takes the parents' ids, and each row names its own in `link`.

    The rows of a many-to-many table name the child in `through`.
    """
    lacking = [each for each in parents if name not in vars(each).setdefault("_prefetched_objects_cache", {})]
    rows = defaultdict(list)
    for row in query.all({each.pk for each in lacking}) if lacking else ():
        rows[getattr(row, f"{link}_id")].append(row)
    for parent in lacking:
        for row in rows[parent.pk]:
            setattr(row, link, parent)
        children = getattr(parent, name).get_queryset()
        children._result_cache = [getattr(row, through) if through else row for row in rows[parent.pk]]
        children._prefetch_done = True
        vars(parent)["_prefetched_objects_cache"][name] = children


def update(row: Model, changes: Mapping[str, Any]) -> None:
    """Sets plain fields of a stored row, in memory and in the database. Like `QuerySet.update`, it sends no signal."""
    database = connections[DEFAULT_DB_ALIAS]
    statement, fields = _update_of(row._meta, frozenset(changes))
    values = [field.get_db_prep_save(changes[field.name], database) for field in fields]
    if not statement.changed([*values, row.pk]):
        raise DatabaseError(f"The {row._meta.verbose_name} to be changed is gone.")
    for name, value in changes.items():
        setattr(row, name, value)


@cache
def _update_of(meta: Any, names: frozenset[str]) -> tuple[Statement, list[Any]]:
    quoted = connections[DEFAULT_DB_ALIAS].ops.quote_name
    fields = [field for field in meta.concrete_fields if field.name in names]
    columns = ", ".join(f"{quoted(field.column)} = %s" for field in fields)
    return Statement(f"UPDATE {quoted(meta.db_table)} SET {columns} WHERE {quoted(meta.pk.column)} = %s"), fields
